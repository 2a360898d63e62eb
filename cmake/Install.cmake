# What `cmake --install` and `cpack` deliver. Every path in it is relative, so it can be moved.

include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/macroflow")
set(data_dir "${CMAKE_INSTALL_DATADIR}/macroflow")
file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH lib_to_include "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
set_property(TARGET macroflow APPEND PROPERTY INSTALL_RPATH "$ORIGIN/${bin_to_lib}")

install(TARGETS macroflow)
install(TARGETS libmacroflow EXPORT macroflow INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES app/library/macroflow.h TYPE INCLUDE)

install(EXPORT macroflow NAMESPACE macroflow:: FILE macroflowTargets.cmake
        DESTINATION "${package_dir}")
write_basic_package_version_file(macroflowConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES packaging/macroflowConfig.cmake "${PROJECT_BINARY_DIR}/macroflowConfigVersion.cmake"
        DESTINATION "${package_dir}")

list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND "-I" OUTPUT_VARIABLE mpi_cflags)
list(JOIN mpi_cflags " " mpi_cflags)
list(JOIN MPI_C_LIBRARIES " " mpi_libs)
configure_file(packaging/macroflow.pc.in macroflow.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/macroflow.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

configure_file(packaging/macroflow.1.in macroflow.1 @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/macroflow.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/completion.bash RENAME macroflow
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(DIRECTORY examples DESTINATION "${data_dir}" PATTERN "*.out" EXCLUDE)
install(FILES docs/deck.schema.json DESTINATION "${data_dir}")
install(FILES README.md TYPE DOC)
install(FILES LICENSE RENAME copyright TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The macroflow developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "${PROJECT_DESCRIPTION}")
set(CPACK_PACKAGE_DESCRIPTION "The program, its C library and header, the examples and the manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # and with it the calls of ldconfig
# Any BLAS would satisfy the linker, but the reference one is many times slower.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "mpi-default-bin, libopenblas0")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS mpi-default-dev) # to compile against the library
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, paraview")
set(CPACK_MF_NATIVE ${MF_NATIVE})
set(CPACK_PROJECT_CONFIG_FILE "${PROJECT_SOURCE_DIR}/packaging/CheckPortable.cmake")
include(CPack)
