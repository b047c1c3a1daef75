"""Writes a SELAFIN's last or greatest water depth to qgis.tif.

Arguments: the file, "value" or "max", the cell size, and west, south, east and north.
"""
import sys

from qgis import core

path, statistic = sys.argv[1:3]
size, *bounds = map(float, sys.argv[3:])
application = core.QgsApplication([], False)
application.initQgis()
layer = core.QgsMeshLayer(path, "mesh", "mdal")
layer.updateTriangularMesh()
extent = core.QgsRectangle(*bounds)
groups = {
    layer.datasetGroupMetadata(core.QgsMeshDatasetIndex(i, 0)).name(): i
    for i in layer.datasetGroupsIndexes()
}
name = next(each for each in groups if each.lower().startswith("water depth"))
group = groups[name]
if statistic == "max":
    formula = f'max_aggr("{name}")'
    memory = core.QgsMeshDatasetGroup.Memory
    calculator = core.QgsMeshCalculator(formula, "greatest", extent, memory, layer, 0, 1e6)
    assert calculator.processCalculation() == 0
    group = max(layer.datasetGroupsIndexes())
last = core.QgsMeshDatasetIndex(group, layer.datasetCount(core.QgsMeshDatasetIndex(group, 0)) - 1)
context = core.QgsCoordinateTransformContext()
block = core.QgsMeshUtils.exportRasterBlock(layer, last, layer.crs(), context, size, extent)
writer = core.QgsRasterFileWriter("qgis.tif")
raster = writer.createOneBandRaster(block.dataType(), block.width(), block.height(), extent, layer.crs())
assert raster.writeBlock(block, 1)
raster.setEditable(False)
