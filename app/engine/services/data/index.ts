import type { Implementation } from "../../../contract/api.ts";
import type { DataService } from "../../../contract/services/data.ts";

export default {} satisfies Implementation<DataService>;
