ledd_library(render LINK ledd_base)
