import type { Implementation } from "../../../contract/api.ts";
import type { MapService } from "../../../contract/services/map.ts";

export default {} satisfies Implementation<MapService>;
