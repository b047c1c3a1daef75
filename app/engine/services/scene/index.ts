import type { Implementation } from "../../../contract/api.ts";
import type { SceneService } from "../../../contract/services/scene.ts";

export default {} satisfies Implementation<SceneService>;
