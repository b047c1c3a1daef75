import { expect, test } from "vitest";
import { commandFor } from "../../../app/common/command-line.ts";
import { folderOf, isSamePath, isWithin, movedPath, pathBelow } from "../../../app/common/paths.ts";

test.each([
  ["D:\\dem.tif", "D:\\"],
  ["D:/dem.tif", "D:/"],
  ["D:\\", "D:\\"],
  ["D:\\data\\dem.tif", "D:\\data"],
  ["/dem.tif", "/"],
  ["/data/dem.tif", "/data"],
  ["\\\\lab\\share\\dem.tif", "\\\\lab\\share"],
])("the folder of %s is %s", (file, folder) => {
  expect(folderOf(file)).toBe(folder);
  expect(isWithin(file, folder)).toBe(true);
});

test("only the paths of Windows are compared without letter case", () => {
  expect(isSamePath("C:\\JOSÉ\\Data", "c:/josé/data/")).toBe(true);
  expect(isWithin("C:\\work\\Data\\a.csv", "c:\\WORK\\data")).toBe(true);
  expect(isWithin("C:\\work\\data2", "C:\\work\\data")).toBe(false);
  expect(isWithin("/work/Data/a.csv", "/work/data")).toBe(false);
});

test("files move to and from a drive's root", () => {
  expect(pathBelow("E:\\maps\\dem.tif", "E:\\")).toBe("maps\\dem.tif");
  expect(movedPath("E:\\dem.tif", [["E:\\", "C:\\data"]])).toBe("C:\\data\\dem.tif");
  expect(movedPath("C:\\data\\dem.tif", [["C:\\data", "E:\\"]])).toBe("E:\\dem.tif");
  expect(movedPath("C:\\data", [["C:\\data", "E:\\"]])).toBe("E:\\");
});

test("a command for PowerShell names an installer's own program, and keeps double quotes", () => {
  const program = ["C:\\José M\\node.exe", "C:\\José M\\cli.js"];
  const command = (params) => commandFor({ tool: "a.b", params }, {}, "powershell", program);
  const start = "& 'C:\\José M\\node.exe' 'C:\\José M\\cli.js' run 'a.b'";
  expect(command({ size: 2 })).toBe(`${start} --size 2`);
  expect(command({ pick: { A: "x y" } })).toBe(
    `& { $PSNativeCommandArgumentPassing = 'Legacy'; ${start} --pick '"{""A"":""x y""}"' }`,
  );
});
