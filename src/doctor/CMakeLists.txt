ledd_library(doctor LINK ledd_base ledd_config ledd_hw)
