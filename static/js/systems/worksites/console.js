// A Protection Officer has a pane for the workgroups and vehicles in their charge.

import { arrange } from "../../console/layouts.js";
import { chargesPane } from "./charges.js";

arrange((setting, panes) =>
  setting.role === "protection_officer" && !panes.some(({ area }) => area === chargesPane.area) ? [...panes, chargesPane] : panes,
);
