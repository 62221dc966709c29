"""Ten coloured markers a side, seen by two webcams at a treadmill (Ferreira et al. 2017)."""
