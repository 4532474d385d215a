# Writes OUTPUT, a source file that defines the texts of assets.h.
# Given: PAGE (the folder of our own), SCRIPTS (their names), DYGRAPHS (a folder) and LICENCE.

function(embed name)
  set(joined "")
  foreach(file IN LISTS ARGN)
    file(READ ${file} text)
    string(APPEND joined "${text}\n")
  endforeach()
  # A browser's tools would go looking for the map.
  string(REGEX REPLACE "/[/*]# sourceMappingURL=[^\n]*" "" joined "${joined}")
  file(APPEND ${OUTPUT} "const std::string_view ${name} = R\"embedded(${joined})embedded\";\n")
endfunction()

string(REPLACE " " ";" SCRIPTS "${SCRIPTS}")
list(TRANSFORM SCRIPTS PREPEND ${PAGE}/)
file(WRITE ${OUTPUT} "#include \"io/report/assets.h\"\nnamespace pipewave::io {\n")
embed(kPageStyle ${PAGE}/style.css)
embed(kPageScript ${SCRIPTS})
if(DYGRAPHS)
  embed(kPlotStyle ${DYGRAPHS}/dygraph.min.css)
  embed(kPlotScript ${DYGRAPHS}/dygraph.min.js)
  embed(kPlotLicence ${LICENCE})
else()
  foreach(name kPlotStyle kPlotScript kPlotLicence)
    embed(${name})
  endforeach()
endif()
file(APPEND ${OUTPUT} "}\n")
