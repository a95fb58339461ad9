ledd_library(output LINK ledd_base ledd_protocols ledd_render)
