# Rscript sf.R TASK INPUT.gpkg [OTHER.gpkg]
# TASK is "join", "dissolve", "buffer" or "intersect", as in workloads/geo-rows.ts.
args <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(sf))
input <- st_read(args[2], quiet = TRUE)

result <- switch(args[1],
  join = {
    other <- st_read(args[3], quiet = TRUE)
    first <- vapply(st_intersects(input, other), function(hits) hits[1], integer(1))
    cbind(input, st_drop_geometry(other)[first, ])
  },
  dissolve = aggregate(input["id"], list(strip = input$strip), length),
  buffer = st_sf(geometry = st_union(st_buffer(input, 5, nQuadSegs = 16))),
  intersect = st_intersection(st_set_agr(input, "constant"), st_set_agr(st_read(args[3], quiet = TRUE), "constant"))
)
write_sf(result, "sf.gpkg", delete_dsn = TRUE)
