# Prints the seconds that data.table takes to read a table. Arguments: file, separator, decimal mark.
args <- commandArgs(trailingOnly = TRUE)
library(data.table)
cat(system.time(fread(args[1], sep = args[2], dec = args[3], showProgress = FALSE))[["elapsed"]])
