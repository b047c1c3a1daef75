export type SceneService = object;
