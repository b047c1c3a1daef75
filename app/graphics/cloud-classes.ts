// The names and colours of the classes of lidar points.
import type { CloudStyle } from "../contract/style.ts";

export const GROUND_COLOUR = "#a6611a";

/** The classes of the LAS specification that are in common use. */
export const CLASSES = [
  { value: 0, label: "Never classified", colour: "#b0b0b0" },
  { value: 1, label: "Unclassified", colour: "#999999" },
  { value: 2, label: "Ground", colour: GROUND_COLOUR },
  { value: 3, label: "Low vegetation", colour: "#a1d99b" },
  { value: 4, label: "Medium vegetation", colour: "#41ab5d" },
  { value: 5, label: "High vegetation", colour: "#006d2c" },
  { value: 6, label: "Building", colour: "#d7301f" },
  { value: 7, label: "Noise", colour: "#e531d6" },
  { value: 9, label: "Water", colour: "#2b83d6" },
  { value: 18, label: "High noise", colour: "#e531d6" },
];
export const OTHER_CLASS_COLOUR = "#808080";

export const BY_CLASS: CloudStyle = {
  kind: "cloud",
  attribute: "classification",
  scale: {
    type: "categories",
    entries: CLASSES,
    others: { colours: [OTHER_CLASS_COLOUR], label: "Other classes" },
  },
};
