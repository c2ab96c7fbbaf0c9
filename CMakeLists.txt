cmake_minimum_required(VERSION 3.18)
project(hopspice VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Analog Hopfield circuits, generated, simulated in ngspice and checked")

option(HOPSPICE_WERROR "Treat the source's warnings as errors" OFF)
option(HOPSPICE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(HOPSPICE_FUZZ "Link the fuzz target with libFuzzer; see tests/scripts/fuzz.sh" OFF)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET ngspice libxml-2.0 jansson>=2.14 libpng zlib)
pkg_check_modules(BLAS REQUIRED openblas lapacke) # for their headers; base/linalg.c loads OpenBLAS itself
find_package(Threads REQUIRED)

# These two are loaded when a file needs them, by the names of the versions whose headers are used here.
foreach(name IN ITEMS zip matio)
  string(TOUPPER "${name}_LIBRARY" variable)
  find_library(${variable} ${name} REQUIRED)
  get_filename_component(file "${${variable}}" REALPATH)
  string(REGEX MATCH "lib${name}\\.so\\.[0-9]+" soname "${file}")
  add_compile_definitions(${variable}="${soname}")
  string(REPLACE ".so." "" package "${soname}")
  list(APPEND loaded_packages ${package})
endforeach()

add_compile_definitions(_GNU_SOURCE)
if(HOPSPICE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
set(warnings -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>
             $<$<BOOL:${HOPSPICE_WERROR}>:-Werror>)

file(GLOB_RECURSE templates CONFIGURE_DEPENDS templates/*)
add_custom_command(OUTPUT templates.c
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${PROJECT_SOURCE_DIR}/templates" -DOUTPUT=templates.c
          -P "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake"
  DEPENDS ${templates} cmake/Embed.cmake VERBATIM)

file(GLOB library_sources CONFIGURE_DEPENDS src/*/*.c)
file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.c)
list(REMOVE_ITEM library_sources ${command_sources})

# The tests link these objects, to reach what the shared library hides.
add_library(hopspice_objects OBJECT ${library_sources} templates.c)
target_include_directories(hopspice_objects PUBLIC src)
target_compile_definitions(hopspice_objects PRIVATE HOPSPICE_VERSION="${PROJECT_VERSION}")
target_compile_options(hopspice_objects PRIVATE ${warnings} -fno-math-errno -fno-trapping-math -fopenmp-simd)
target_include_directories(hopspice_objects SYSTEM PRIVATE ${BLAS_INCLUDE_DIRS})
target_link_libraries(hopspice_objects PUBLIC PkgConfig::LIBRARIES Threads::Threads ${CMAKE_DL_LIBS} m)

add_library(hopspice SHARED $<TARGET_OBJECTS:hopspice_objects>)
target_link_libraries(hopspice PRIVATE PkgConfig::LIBRARIES Threads::Threads ${CMAKE_DL_LIBS} m)
target_include_directories(hopspice INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>"
                                              "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
set_target_properties(hopspice PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)

add_executable(hopspice_command ${command_sources})
target_compile_options(hopspice_command PRIVATE ${warnings})
target_link_libraries(hopspice_command PRIVATE hopspice)
set_target_properties(hopspice_command PROPERTIES OUTPUT_NAME hopspice)

add_executable(check_matrix examples/check_matrix.c)
target_compile_options(check_matrix PRIVATE ${warnings})
target_link_libraries(check_matrix PRIVATE hopspice)

include(cmake/Install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
