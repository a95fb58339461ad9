ledd_library(power LINK ledd_base ledd_chips)
