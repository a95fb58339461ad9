ledd_library(net LINK ledd_base)
