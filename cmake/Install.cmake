# Singular searches its own prefix only, so that is the default one. It follows a change of Singular.
if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT OR CMAKE_INSTALL_PREFIX STREQUAL "${LAST_SINGULAR_PREFIX}")
  set(CMAKE_INSTALL_PREFIX "${SINGULAR_PREFIX}" CACHE PATH "Where to install" FORCE)
endif()
set(LAST_SINGULAR_PREFIX "${SINGULAR_PREFIX}" CACHE INTERNAL "")

set(libraries_folder share/singular/LIB)
set(programs_folder lib/pushforward)
list(TRANSFORM PUSHFORWARD_LIBRARIES PREPEND singular-lib/ OUTPUT_VARIABLE libraries)
install(FILES ${libraries} DESTINATION ${libraries_folder})
install(TARGETS pushforward_core DESTINATION ${programs_folder})
if(TARGET pushforward-worker)
  install(TARGETS pushforward-worker DESTINATION ${programs_folder})
endif()

# With a link beside the libraries, one folder on Singular's path finds everything.
set(link "${PROJECT_BINARY_DIR}/install/pushforward_core.so")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/install")
file(CREATE_LINK "../../../${programs_folder}/pushforward_core.so" "${link}" SYMBOLIC)
install(FILES "${link}" DESTINATION ${libraries_folder})

install(DIRECTORY docs examples DESTINATION share/doc/pushforward)
install(FILES README.md LICENSE DESTINATION share/doc/pushforward)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The pushforward developers")
set(CPACK_PACKAGING_INSTALL_PREFIX "${SINGULAR_PREFIX}")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
# The module fits one version of Singular, whose Debian packages have the epoch 1.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "singular-ui (>= 1:${SINGULAR_VERSION}), \
singular-ui (<< 1:${SINGULAR_VERSION}.1), singular-modules, singular-data")
include(CPack)
