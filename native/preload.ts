import { kernel } from "./addon.ts";

/** Starts to load a shared library in the background. It does nothing outside Linux, or on one core. */
export const preloadLibrary = kernel<{ name: Uint8Array }>("preloadLibrary");
