pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
pkg_check_modules(OPENBLAS REQUIRED IMPORTED_TARGET openblas)

# A decimal-comma locale of our own, so that no test depends on the machine's.
set(locales "${CMAKE_CURRENT_BINARY_DIR}/locales")
add_custom_command(OUTPUT "${locales}/de_DE.UTF-8/LC_NUMERIC"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${locales}"
  COMMAND localedef -i de_DE -f UTF-8 "${locales}/de_DE.UTF-8" VERBATIM)
add_custom_target(comma_locale ALL DEPENDS "${locales}/de_DE.UTF-8/LC_NUMERIC")

# The tests hold the library's code themselves, so they look for the workers beside them.
file(CREATE_LINK "../${worker_folder}" "${CMAKE_CURRENT_BINARY_DIR}/${worker_folder}" SYMBOLIC)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           COMMAND_DIR="${PROJECT_BINARY_DIR}" LOCALE_DIR="${locales}")
target_link_libraries(test_support PUBLIC hopspice_objects PkgConfig::CMOCKA)

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */test_*.c)
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE "/test_(.*)\\.c" "_\\1" name "${source}")
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_dependencies(${name} hopspice_command)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

target_link_libraries(formats_stored PRIVATE PkgConfig::MATIO)

add_executable(format_1_client compatibility/format-1/client.c)
target_link_libraries(format_1_client PRIVATE hopspice)
add_dependencies(compatibility_format_1 format_1_client)

add_test(NAME docs_links COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/docs/links.py")
add_test(NAME docs_folders COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/docs/folders.py")
add_test(NAME export_connections COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/export/connections.py"
                                         $<TARGET_FILE:hopspice_command>)

foreach(script schematics/reading schematics/writing crossbar/circuits neurons/curves neurons/cells neurons/noise
               solving/starts solving/problems)
  string(REPLACE "/" "_" name "${script}")
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/${script}.py" "${PROJECT_BINARY_DIR}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support")
endforeach()

if(NOT HOPSPICE_SANITIZE)
  file(GLOB pages CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ../README.md ../docs/tutorials/*.md)
  foreach(page IN LISTS pages ITEMS docs/schematics.md docs/neurons.md docs/solving.md docs/python.md)
    get_filename_component(name "${page}" NAME_WE)
    add_test(NAME page_${name} COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/docs/pages.py" "${PROJECT_SOURCE_DIR}/${page}" "${PROJECT_BINARY_DIR}")
  endforeach()
  add_test(NAME python_package COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/python/package.py" "${PROJECT_BINARY_DIR}")
  set_tests_properties(python_package PROPERTIES ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support")
  add_test(NAME commands_host COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/commands/host.py" $<TARGET_FILE:hopspice>
                                 "${PROJECT_SOURCE_DIR}/examples/two-neuron.xml")
  set_tests_properties(commands_host PROPERTIES ENVIRONMENT "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}")
  add_test(NAME installed COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/scripts/installed.sh" "${PROJECT_BINARY_DIR}")
  set_tests_properties(page_crossbar-study page_solving PROPERTIES LABELS long)
endif()

# `./bootstrap test` leaves the tests of about five seconds and more to `./bootstrap long`. The slowest start first.
set_tests_properties(commands_allocation verify_budget verify_ideal_circuits PROPERTIES LABELS long COST 100)
set_tests_properties(
  captures_experiments captures_planned_boards circuit_bench crossbar_circuits diagnosis_exact_parts
  diagnosis_faulty_boards diagnosis_wiring docs_circuits neurons_cells neurons_noise recipes_examples recipes_layouts
  reference_sensitivity schematics_writing solving_problems spice_split spice_split_decks spice_stall trials_as_built
  verify_random verify_wave_layouts
  PROPERTIES LABELS long)

add_executable(list_schematic schematics/list_schematic.c)
target_link_libraries(list_schematic PRIVATE hopspice_objects)
add_executable(compare_solvers bench/compare_solvers.c)
target_link_libraries(compare_solvers PRIVATE test_support)
add_executable(time_tile bench/time_tile.c)
target_link_libraries(time_tile PRIVATE test_support)
add_executable(time_reference bench/time_reference.c)
target_link_libraries(time_reference PRIVATE test_support PkgConfig::OPENBLAS)

# Without libFuzzer it is only compiled, for the linters.
if(HOPSPICE_FUZZ)
  add_executable(fuzz_readers fuzz/readers.c)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz_readers OBJECT fuzz/readers.c)
endif()
target_link_libraries(fuzz_readers PRIVATE hopspice_objects "${ZIP_LIBRARY}")
