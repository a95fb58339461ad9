if(gpiod_VERSION VERSION_LESS 2)
  set(other_backend gpiod2.cpp)
else()
  set(other_backend gpiod1.cpp)
endif()

ledd_library(hw WITHOUT ${other_backend} LINK ledd_protocols PkgConfig::gpiod)
