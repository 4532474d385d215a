#include "io/text/code_page.h"

#include <uchardet/uchardet.h>

#include <algorithm>
#include <array>
#include <memory>
#include <set>
#include <vector>

#include "io/text/convert.h"
#include "io/text/source.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostWords = 2000;
/// uchardet goes by letter frequencies, which fewer foreign bytes than this do not show.
constexpr std::size_t kEnoughEvidence = 40;

bool is_foreign(char c) { return static_cast<unsigned char>(c) >= 0x80; }
bool is_latin(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

/// The distinct words with a byte beyond ASCII. English keys would only mislead the detector.
std::string foreign_words(std::string_view bytes) {
  std::set<std::string_view> words;
  std::string sample;
  for (std::size_t start = 0; start < bytes.size() && words.size() < kMostWords; ++start) {
    std::size_t end = start;
    // The second byte of an East Asian character may be a sign such as "[".
    while (end < bytes.size() && (is_foreign(bytes[end]) || is_latin(bytes[end]) ||
                                  (end > start && bytes[end] >= '@' && is_foreign(bytes[end - 1]))))
      ++end;
    const std::string_view word = bytes.substr(start, end - start);
    if (std::ranges::any_of(word, is_foreign) && words.insert(word).second)
      sample.append(word).push_back(' ');
    start = end;
  }
  return sample;
}

std::string detect(const std::string& sample) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  if (uchardet_handle_data(detector.get(), sample.data(), sample.size()) != 0) return {};
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

/// Text as its characters, word by word. Nothing if it is not in that encoding.
using Word = std::vector<std::string>;
std::vector<Word> words_in(std::string sample, const char* encoding) {
  if (!convert_to_utf8(sample, encoding).empty()) return {};
  std::vector<Word> words(1);
  for (const char byte : sample) {
    if (!is_foreign(byte) && !is_latin(byte)) {
      words.emplace_back();
    } else if (is_continuation(byte)) {
      words.back().back() += byte;
    } else {
      words.back().emplace_back(1, byte);
    }
  }
  return words;
}

bool holds(std::string_view characters, const std::string& one) {
  return characters.find(one) != std::string_view::npos;
}

/// Whether a character is a sign that engineers use, where they would put it.
bool is_sign(const Word& word, std::size_t i) {
  const bool last = i + 1 == word.size();
  if (holds("°±×·–—…«»„“”‘’€№\u00A0", word[i])) return true;
  if (holds("²³", word[i])) return last && i > 0 && holds("mtnsMм", word[i - 1]);
  return i == 0 && (holds("µ", word[i]) || (last && holds("Øø½¼¾£§º©®", word[i])));
}

/// Each score counts the foreign bytes that make sense in a page, each by up to 1.
double latin_score(const std::vector<Word>& words, std::string_view alphabet) {
  double score = 0;
  for (const Word& word : words) {
    const auto foreign =
        std::ranges::count_if(word, [](const std::string& one) { return one.size() > 1; });
    // Accents stand among plain letters.
    const double letter = foreign < std::ssize(word) ? 1 : word.size() == 1 ? 0.7 : 0;
    for (std::size_t i = 0; i < word.size(); ++i) {
      // In Portuguese it comes before an e; elsewhere it is a misread Hungarian ő.
      if (word[i] == "õ" && (i + 1 == word.size() || word[i + 1] != "e")) continue;
      if (word[i].size() > 1) score += is_sign(word, i) ? 1 : holds(alphabet, word[i]) ? letter : 0;
    }
  }
  return score;
}

double cyrillic_score(const std::vector<Word>& words) {
  double score = 0;
  for (const Word& word : words) {
    bool lowered = false;
    const bool mixed =
        std::ranges::any_of(word, [](const std::string& one) { return one.size() == 1; });
    for (std::size_t i = 0; i < word.size(); ++i) {
      if (word[i].size() == 1) continue;
      const std::string small = folded(word[i]);
      const bool misplaced = small != word[i] && lowered && word.size() > 3;  // but кПа
      lowered = lowered || small == word[i];
      if (is_sign(word, i)) {
        score += 1;
      } else if (!misplaced && holds("абвгдежзийклмнопрстуфхцчшщъыьэюяёЁіІїЇєЄ", small)) {
        score += (holds("оеаинтсрвлкмдпуя", small) ? 0.97 : 0.7) * (mixed              ? 0.4
                                                                    : word.size() == 1 ? 0.85
                                                                                       : 1);
      }
    }
  }
  return score;
}

/// Characters of two bytes, of which those in daily use begin within these ranges.
struct WidePage {
  const char* name;
  std::array<std::array<int, 2>, 2> usual_leads;
  int least_trail;
  double weight;  // the narrower its ranges, the more a fit says
  std::string_view detected_as;
};
constexpr std::array kWidePages{
    WidePage{"CP932", {{{0x81, 0x83}, {0x87, 0x98}}}, 0x40, 0.9, "SHIFT_JIS"},
    WidePage{"CP949", {{{0xA1, 0xA3}, {0xB0, 0xC8}}}, 0xA1, 0.84, "EUC-KR UHC"},
    WidePage{"GB18030", {{{0xA1, 0xA3}, {0xB0, 0xD7}}}, 0xA1, 0.82, "GB18030"},
    WidePage{"BIG5", {{{0xA1, 0xA2}, {0xA4, 0xC6}}}, 0x40, 0.8, "BIG5"},
    WidePage{"EUC-JP", {{{0xA1, 0xA5}, {0xB0, 0xCF}}}, 0xA1, 0.78, "EUC-JP"}};

double wide_score(const std::string& sample, const WidePage& page) {
  if (words_in(sample, page.name).empty()) return 0;
  double score = 0;
  for (std::size_t i = 0; i + 1 < sample.size(); ++i) {
    if (!is_foreign(sample[i])) continue;
    const int lead = static_cast<unsigned char>(sample[i]);
    const int trail = static_cast<unsigned char>(sample[++i]);
    const auto within = [&](const auto& range) { return lead >= range[0] && lead <= range[1]; };
    if (trail >= page.least_trail && std::ranges::any_of(page.usual_leads, within))
      score += trail >= 0x80 ? 2 : 1;
  }
  return page.weight * score;
}

/// The letters of one language each, since a text that mixes two is likely misread.
constexpr std::array<std::string_view, 7> kWestern{
    "äöüßéÄÖÜ",           "àâçéèêëîïôùûüœÀÂÇÉÈÊÎÔŒ",
    "áéíóúñüºª¿¡ÁÉÍÓÚÑ",  "áàâãçéêíóôõúºªÁÀÂÃÇÉÊÍÓÔÕÚ",
    "àèéìòùïëóíúçÀÈÉÌÒÙ", "åæøäöéÅÆØÄÖ",
    "áðéíóúýþæöÁÉÍÓÚÝÞÆÖ"};
constexpr std::array<std::string_view, 6> kCentral{
    "áčďéěíňóřšťúůýžÁČĎÉĚÍŇÓŘŠŤÚŮÝŽ", "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ", "áéíóöőúüűÁÉÍÓÖŐÚÜŰ",
    "áäčďéíĺľňóôŕšťúýžÁČĎÉÍĽŇÓŠŤÚÝŽ", "čćđšžČĆĐŠŽ",         "ăâîşţĂÂÎŞŢ"};

struct Guess {
  std::string page;
  double score = -1;
  bool cyrillic = false;

  /// Of two that fit equally, the first stays.
  void consider(const char* other, double other_score, bool is_cyrillic = false) {
    if (other_score > score + 1e-9) *this = {other, other_score, is_cyrillic};
  }
};

/// Text that is mostly capitals of Windows-1251, in lower case, as uchardet knows Russian only so.
std::string russian_in_lower_case(std::string sample) {
  const auto is_capital = [](char byte) { return (byte & 0xE0) == 0xC0; };
  if (2 * std::ranges::count_if(sample, is_capital) < std::ranges::count_if(sample, is_foreign))
    return sample;
  for (char& byte : sample) {
    if (is_capital(byte)) byte = static_cast<char>(byte | 0x20);
  }
  return sample;
}

}  // namespace

std::string guess_code_page(std::string_view bytes) {
  const std::string sample = foreign_words(bytes);
  const auto foreign = static_cast<std::size_t>(std::ranges::count_if(sample, is_foreign));
  const std::string detected = detect(sample);
  Guess best;
  const auto try_latin = [&](const char* page, const auto& alphabets) {
    const std::vector<Word> words = words_in(sample, page);
    if (words.empty()) return;
    for (const std::string_view alphabet : alphabets)
      best.consider(page, latin_score(words, alphabet));
  };
  try_latin("WINDOWS-1252", kWestern);
  try_latin("WINDOWS-1250", kCentral);
  try_latin("ISO-8859-2", kCentral);
  try_latin("WINDOWS-1254", std::array<std::string_view, 1>{"çğıöşüâÇĞİÖŞÜ"});
  best.consider("WINDOWS-1251", cyrillic_score(words_in(sample, "WINDOWS-1251")), true);
  for (const char* rare : {"KOI8-R", "IBM866"})
    best.consider(rare, (detected == rare ? 0.97 : 0.88) * cyrillic_score(words_in(sample, rare)),
                  true);
  for (const WidePage& page : kWidePages) {
    const bool agreed =
        !detected.empty() && page.detected_as.find(detected) != std::string_view::npos;
    best.consider(page.name, (agreed ? 1.1 : 1) * wide_score(sample, page));
  }
  // Greek, Hebrew and Arabic pass for Russian letter by letter, and other scripts fit no page
  // above.
  const auto is_russian = [](const std::string& page) {
    return page == "WINDOWS-1251" || page == "MAC-CYRILLIC";
  };
  const bool doubtful = best.cyrillic ? !is_russian(detect(russian_in_lower_case(sample)))
                                      : best.score < 0.6 * static_cast<double>(foreign);
  // These are near twins of the Windows pages, and far rarer.
  const bool twin = is_russian(detected) || detected == "ISO-8859-1" || detected == "ISO-8859-15";
  const bool usable = !detected.empty() && !twin && detected != "UTF-8";
  return foreign >= kEnoughEvidence && doubtful && usable ? detected : best.page;
}

std::string code_page_note(const Source& source) {
  return " is not Unicode, and was read as " + source.code_page +
         "; if its letters look wrong, save it as UTF-8";
}

}  // namespace pipewave::io
