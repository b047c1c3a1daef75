"""Aligns a DEM to a reference with xdem, and writes it and its difference from that reference."""
import sys

import xdem

reference, dem = (xdem.DEM(path) for path in sys.argv[1:3])
method = xdem.coreg.NuthKaab()
method.fit(reference, dem, random_state=1)
aligned = method.apply(dem)
aligned.save("xdem-aligned.tif")
(aligned - reference).save("xdem-difference.tif")
