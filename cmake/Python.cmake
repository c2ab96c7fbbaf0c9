# The Python package finds the library as libhopspice.so in its own folder. Here that is a link, in the build folder and
# in an installation. packaging/backend.py puts the library itself into a wheel.
if(HOPSPICE_WHEEL)
  set_property(TARGET hopspice PROPERTY VERSION)
  set_property(TARGET hopspice PROPERTY SOVERSION)
  set_target_properties(hopspice_command PROPERTIES BUILD_RPATH_USE_ORIGIN ON)
  return()
endif()

set(python_folder lib/python3/dist-packages/hopspice)
file(GLOB python_files CONFIGURE_DEPENDS python/hopspice/*.py python/hopspice/py.typed)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/python/hopspice" "${PROJECT_BINARY_DIR}/installed")
foreach(path IN LISTS python_files)
  get_filename_component(name "${path}" NAME)
  file(CREATE_LINK "${path}" "${PROJECT_BINARY_DIR}/python/hopspice/${name}" SYMBOLIC)
endforeach()
file(CREATE_LINK ../../libhopspice.so "${PROJECT_BINARY_DIR}/python/hopspice/libhopspice.so" SYMBOLIC)

file(RELATIVE_PATH library_from_python "/${python_folder}" "/${CMAKE_INSTALL_LIBDIR}")
file(CREATE_LINK "${library_from_python}/libhopspice.so.1" "${PROJECT_BINARY_DIR}/installed/libhopspice.so" SYMBOLIC)
install(FILES ${python_files} "${PROJECT_BINARY_DIR}/installed/libhopspice.so" DESTINATION "${python_folder}")
