"""Opens a project in QGIS, draws its saved view, and prints what QGIS made of it as JSON.

Arguments: the project, the picture to write, and its width and height.
"""
import json
import sys

from qgis.core import (
    QgsApplication,
    QgsLayerTree,
    QgsMapLayerType,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsMeshDatasetIndex,
    QgsPointCloudRenderer,
    QgsProject,
    QgsReadWriteContext,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtXml import QDomDocument

file, picture, width, height = sys.argv[1:]
application = QgsApplication([], False)
application.initQgis()
project = QgsProject.instance()
project.read(file)


def describe(node):
    about = {"name": node.name(), "visible": node.itemVisibilityChecked()}
    if QgsLayerTree.isGroup(node):
        children = [describe(child) for child in node.children()]
        return {**about, "collapsed": not node.isExpanded(), "children": children}
    layer = node.layer()
    about.update(valid=layer.isValid(), crs=layer.crs().authid())
    if layer.type() == QgsMapLayerType.MeshLayer:
        drawn = layer.rendererSettings()
        groups = [drawn.activeScalarDatasetGroup(), drawn.activeVectorDatasetGroup()]
        names = [layer.datasetGroupMetadata(QgsMeshDatasetIndex(each)).name() for each in groups]
        return {**about, "datasets": names}
    about["renderer"] = layer.renderer() and layer.renderer().type()
    if layer.type() == QgsMapLayerType.VectorLayer:
        rows = [feature.attributes() for feature in layer.getFeatures()]
        about.update(spatial=layer.isSpatial(), rows=rows[:3])
    return about


def cloud_styles():
    """A QGIS without PDAL passes over a cloud's style, so each is loaded by itself."""
    document = QDomDocument()
    with open(file, encoding="utf8") as text:
        document.setContent(text.read())
    elements = document.elementsByTagName("renderer")
    for i in range(elements.count()):
        renderer = QgsPointCloudRenderer.load(elements.at(i).toElement(), QgsReadWriteContext())
        is_ramp = renderer.type() == "ramp"
        colours = renderer.colorRampShader().colorRampItemList() if is_ramp else renderer.categories()
        yield [renderer.type(), renderer.attribute(), len(colours)]


view = project.viewSettings().defaultViewExtent()
settings = QgsMapSettings()
settings.setLayers(project.layerTreeRoot().checkedLayers())
settings.setDestinationCrs(project.crs())
settings.setOutputSize(QSize(int(width), int(height)))
settings.setOutputDpi(96)
settings.setExtent(view)
job = QgsMapRendererSequentialJob(settings)
job.start()
job.waitForFinished()
job.renderedImage().save(picture)

answer = {
    "crs": project.crs().authid(),
    "view": [view.xMinimum(), view.yMinimum(), view.xMaximum(), view.yMaximum()],
    "tree": describe(project.layerTreeRoot())["children"],
    "clouds": list(cloud_styles()),
    "labels": [label.labelText for label in job.takeLabelingResults().labelsWithinRect(view)],
}
print(json.dumps(answer, default=lambda null: None), flush=True)
project.clear()
