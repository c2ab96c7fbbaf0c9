# Everything is found relative to the prefix, so `cmake --install --prefix` and moving the tree both work.
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH library_from_command "/${CMAKE_INSTALL_BINDIR}" "/${CMAKE_INSTALL_LIBDIR}")
set_target_properties(hopspice_command PROPERTIES INSTALL_RPATH "$ORIGIN/${library_from_command}")

install(TARGETS hopspice_command)
install(TARGETS hopspice EXPORT hopspice)
install(FILES src/hopspice.h TYPE INCLUDE)
install(DIRECTORY templates examples netlists DESTINATION "${CMAKE_INSTALL_DATADIR}/hopspice" PATTERN "*.in" EXCLUDE)
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES README.md TYPE DOC)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/hopspice")
install(EXPORT hopspice NAMESPACE hopspice:: FILE hopspiceConfig.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(hopspiceConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/hopspiceConfigVersion.cmake" DESTINATION "${package_folder}")

file(RELATIVE_PATH PREFIX_FROM_PKGCONFIG "/${CMAKE_INSTALL_LIBDIR}/pkgconfig" "/")
configure_file(cmake/hopspice.pc.in hopspice.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/hopspice.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

add_executable(manual packaging/manual.c src/cli/commands.c)
target_compile_options(manual PRIVATE ${warnings})
target_link_libraries(manual PRIVATE hopspice_archive)
add_custom_command(OUTPUT hopspice.1 hopspice.bash network.xsd
  COMMAND manual man hopspice.1 COMMAND manual bash hopspice.bash COMMAND manual xsd network.xsd
  DEPENDS manual VERBATIM)
add_custom_target(manuals ALL DEPENDS hopspice.1 hopspice.bash network.xsd)
install(FILES "${PROJECT_BINARY_DIR}/network.xsd" DESTINATION "${CMAKE_INSTALL_DATADIR}/hopspice/templates")
install(FILES "${PROJECT_BINARY_DIR}/hopspice.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${PROJECT_BINARY_DIR}/hopspice.bash" RENAME hopspice
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

# dpkg-shlibdeps finds what is linked; the rest is loaded at run time, or holds ngspice's code models.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hopspice project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
execute_process(COMMAND dpkg-query --search "*/${zip_soname}" OUTPUT_VARIABLE zip_owner ERROR_QUIET)
string(REGEX MATCH "^[^:]+" zip_package "${zip_owner}") # its name need not follow the soname
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS ngspice libopenblas0 python3 python3-numpy ${zip_package})
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-scipy, slurm-client")
include(CPack)
