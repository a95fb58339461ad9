ledd_library(output LINK ledd_base ledd_chips ledd_power ledd_render)
