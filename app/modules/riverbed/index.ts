import { defineModule } from "../../sdk/tool.ts";
import { clogging } from "./tools/clogging.ts";
import { grainSize } from "./tools/grain-size.ts";
import { pebbleCount } from "./tools/pebble-count.ts";
import { profileChange } from "./tools/profile-change.ts";
import { profilesToPoints } from "./tools/profiles-to-points.ts";
import { profiles } from "./tools/profiles.ts";

export default defineModule({
  title: "Riverbed",
  summary: "Clogging, depth profiles and grain size.",
  tools: [clogging, profiles, profilesToPoints, profileChange, grainSize, pebbleCount],
});
