# Chooses up to three predictors by BIC and fits a log-log model, on all plots and then without each
# cluster. Arguments: the table of plots, and the table to write.
args <- commandArgs(trailingOnly = TRUE)
library(leaps)
plots <- read.csv(args[1])
logs <- log(plots[setdiff(names(plots), c("plot", "cluster"))])

fit <- function(rows) {
  best <- summary(regsubsets(volume ~ ., logs[rows, ], nvmax = 3, nbest = 50, really.big = TRUE))
  for (i in order(best$bic)) {
    chosen <- names(which(best$which[i, -1]))
    inflation <- diag(solve(cor(logs[rows, chosen, drop = FALSE])))
    if (max(inflation) <= 5) return(lm(reformulate(chosen, "volume"), logs[rows, ]))
  }
}
volume_of <- function(model, rows) exp(predict(model, logs[rows, ]) + sigma(model)^2 / 2)

everywhere <- rep(TRUE, nrow(plots))
model <- fit(everywhere)
predicted <- numeric(nrow(plots))
for (cluster in unique(plots$cluster)) {
  out <- plots$cluster == cluster
  predicted[out] <- volume_of(fit(!out), out)
}
fitted <- volume_of(model, everywhere)
write.csv(data.frame(plot = plots$plot, observed = plots$volume, fitted, predicted), args[2], row.names = FALSE)
cat(names(coef(model))[-1], sqrt(mean((predicted - plots$volume)^2)), "\n")
