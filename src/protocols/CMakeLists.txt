ledd_library(protocols LINK ledd_chips ledd_power)
