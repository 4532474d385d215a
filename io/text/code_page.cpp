#include "io/text/code_page.h"

#include <uchardet/uchardet.h>

#include <algorithm>
#include <memory>
#include <set>

#include "io/text/text.h"

#include "io/text/source.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostWords = 2000;
/// uchardet goes by letter frequencies, which fewer foreign bytes than this do not show.
constexpr std::size_t kEnoughEvidence = 40;

bool is_foreign(char c) { return static_cast<unsigned char>(c) >= 0x80; }
bool is_latin(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }
bool is_foreign_letter(char c) { return static_cast<unsigned char>(c) >= 0xC0; }

/// The distinct words with a byte beyond ASCII. English keys would only mislead the detector.
std::set<std::string_view> foreign_words(std::string_view bytes) {
  std::set<std::string_view> words;
  for (std::size_t start = 0; start < bytes.size() && words.size() < kMostWords; ++start) {
    std::size_t end = start;
    while (end < bytes.size() && (is_foreign(bytes[end]) || is_latin(bytes[end]))) ++end;
    const std::string_view word = bytes.substr(start, end - start);
    if (std::ranges::any_of(word, is_foreign)) words.insert(word);
    start = end;
  }
  return words;
}

std::string detect(const std::string& sample) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  if (uchardet_handle_data(detector.get(), sample.data(), sample.size()) != 0) return {};
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

}  // namespace

std::string guess_code_page(std::string_view bytes) {
  std::string sample;
  std::ptrdiff_t cyrillic_lead = 0;
  for (const std::string_view word : foreign_words(bytes)) {
    sample.append(word).push_back(' ');
    // Western accents stand among Latin letters; Russian words have none.
    const std::ptrdiff_t letters = std::ranges::count_if(word, is_foreign_letter);
    cyrillic_lead += std::ranges::any_of(word, is_latin) ? -letters : letters;
  }
  if (static_cast<std::size_t>(std::ranges::count_if(sample, is_foreign)) >= kEnoughEvidence) {
    std::string found = detect(sample);
    // These are near twins of the two Windows pages, and far rarer.
    const bool twin = found == "MAC-CYRILLIC" || found == "ISO-8859-1" || found == "ISO-8859-15";
    if (!found.empty() && !twin && found != "UTF-8") return found;
  }
  return cyrillic_lead > 0 ? "WINDOWS-1251" : "WINDOWS-1252";
}

std::string code_page_note(const Source& source) {
  return " is not Unicode, and was read as " + source.code_page +
         "; if its letters look wrong, save it as UTF-8";
}

}  // namespace pipewave::io
