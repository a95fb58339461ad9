ledd_library(render LINK ledd_base)

file(GLOB effects CONFIGURE_DEPENDS effects/*.cpp)
target_sources(ledd_render PRIVATE ${effects})
