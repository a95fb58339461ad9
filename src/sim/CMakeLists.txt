ledd_library(sim LINK ledd_protocols)
