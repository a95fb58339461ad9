ledd_library(chips)
