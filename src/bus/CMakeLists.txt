ledd_library(bus LINK ledd_daemon)
