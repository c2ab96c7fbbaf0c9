cmake_minimum_required(VERSION 3.18)
project(hopspice VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Analog Hopfield circuits, generated, simulated in ngspice and checked")

option(HOPSPICE_WERROR "Treat the source's warnings as errors" OFF)
option(HOPSPICE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(HOPSPICE_FUZZ "Link the fuzz target with libFuzzer; see tests/scripts/fuzz.sh" OFF)
option(HOPSPICE_WHEEL "Build the library for the wheel of packaging/backend.py" OFF)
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
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET libxml-2.0 jansson>=2.13 libpng zlib)
pkg_check_modules(BLAS REQUIRED openblas lapacke) # for their headers; base/linalg.c loads OpenBLAS itself
pkg_check_modules(NGSPICE REQUIRED IMPORTED_TARGET ngspice)
pkg_check_modules(MATIO REQUIRED IMPORTED_TARGET matio)
find_package(Threads REQUIRED)

# libzip is loaded when a file needs it, by the name of the version whose header is used here.
find_library(ZIP_LIBRARY zip REQUIRED)
get_filename_component(zip_file "${ZIP_LIBRARY}" REALPATH)
string(REGEX MATCH "libzip\\.so\\.[0-9]+" zip_soname "${zip_file}")

set(worker_folder hopspice-workers) # beside the library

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

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/(cli|workers)/[^/]*$")

# The tests link these objects, to reach what the shared library hides.
add_library(hopspice_objects OBJECT ${library_sources} templates.c)
target_include_directories(hopspice_objects PUBLIC src)
target_compile_definitions(hopspice_objects PRIVATE HOPSPICE_VERSION="${PROJECT_VERSION}"
                           WORKER_FOLDER="${worker_folder}" ZIP_LIBRARY="${zip_soname}")
target_compile_options(hopspice_objects PRIVATE ${warnings} -fno-math-errno -fno-trapping-math -fopenmp-simd)
target_include_directories(hopspice_objects SYSTEM PRIVATE ${BLAS_INCLUDE_DIRS})
target_link_libraries(hopspice_objects PUBLIC PkgConfig::LIBRARIES Threads::Threads ${CMAKE_DL_LIBS} m)

add_library(hopspice SHARED $<TARGET_OBJECTS:hopspice_objects>)
target_link_libraries(hopspice PRIVATE PkgConfig::LIBRARIES Threads::Threads ${CMAKE_DL_LIBS} m)
target_include_directories(hopspice INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>"
                                              "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
set_target_properties(hopspice PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)

# A worker takes only the objects and the libraries that it needs, and so starts quickly.
add_library(hopspice_archive STATIC)
target_link_libraries(hopspice_archive PUBLIC hopspice_objects)
foreach(name IN ITEMS ngspice matio)
  string(TOUPPER ${name} library)
  add_executable(${name}_worker src/workers/${name}.c)
  target_compile_options(${name}_worker PRIVATE ${warnings})
  target_link_options(${name}_worker PRIVATE LINKER:--as-needed)
  target_link_libraries(${name}_worker PRIVATE hopspice_archive PkgConfig::${library})
  set_target_properties(${name}_worker PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${worker_folder}
                        INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(hopspice ${name}_worker)
  install(TARGETS ${name}_worker DESTINATION "${CMAKE_INSTALL_LIBDIR}/${worker_folder}")
endforeach()

add_executable(hopspice_command ${command_sources})
target_compile_options(hopspice_command PRIVATE ${warnings})
target_link_libraries(hopspice_command PRIVATE hopspice)
set_target_properties(hopspice_command PROPERTIES OUTPUT_NAME hopspice)

add_executable(check_matrix examples/check_matrix.c)
target_compile_options(check_matrix PRIVATE ${warnings})
target_link_libraries(check_matrix PRIVATE hopspice)

include(cmake/Python.cmake)
include(cmake/Install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
