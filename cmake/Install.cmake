# Everything is found relative to the prefix, so `cmake --install --prefix` and moving the tree both work.
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH library_from_command "/${CMAKE_INSTALL_BINDIR}" "/${CMAKE_INSTALL_LIBDIR}")
set_target_properties(hopspice_command PROPERTIES INSTALL_RPATH "$ORIGIN/${library_from_command}")

install(TARGETS hopspice_command)
install(TARGETS hopspice EXPORT hopspice)
install(FILES src/hopspice.h TYPE INCLUDE)
install(DIRECTORY templates examples netlists DESTINATION "${CMAKE_INSTALL_DATADIR}/hopspice")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES README.md TYPE DOC)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/hopspice")
install(EXPORT hopspice NAMESPACE hopspice:: FILE hopspiceConfig.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(hopspiceConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/hopspiceConfigVersion.cmake" DESTINATION "${package_folder}")

file(RELATIVE_PATH PREFIX_FROM_PKGCONFIG "/${CMAKE_INSTALL_LIBDIR}/pkgconfig" "/")
configure_file(cmake/hopspice.pc.in hopspice.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/hopspice.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
