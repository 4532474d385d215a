#include "io/input/yaml_printer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "io/text/number.h"
#include "io/text/text.h"
#include "io/units/units.h"

namespace pipewave::io {
namespace {

/// Words that some YAML readers take for a null or a flag.
constexpr std::string_view kReserved[] = {"null", "yes", "no", "on", "off", "y", "n"};

bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

/// Whether every YAML reader would keep this text apart from all others without quotes.
bool is_plain(std::string_view text) {
  if (text.empty() || text.back() == ' ') return false;
  const auto is_safe = [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view("_-./ ").find(c) != std::string::npos;
  };
  if (!std::ranges::all_of(text, is_safe)) return false;
  if (is_letter(text.front())) {
    return std::ranges::none_of(kReserved, [&](auto word) { return same_word(word, text); });
  }
  const bool whole = std::ranges::all_of(text, is_digit) && text.front() != '0';
  return whole || (is_digit(text.front()) && text.find(' ') != std::string::npos);
}

void print_text(std::string& out, std::string_view text) {
  if (is_plain(text)) {
    out += text;
    return;
  }
  out += '"';
  for (const char c : text) {
    if (c == '\n') {
      out += "\\n";
    } else if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') {
      out += fmt::format("\\x{:02X}", static_cast<int>(c));
    } else {
      if (c == '"' || c == '\\') out += '\\';
      out += c;
    }
  }
  out += '"';
}

void print_inline(std::string& out, const Value& value) {
  if (value.is_null()) {
    out += "null";
  } else if (value.is_text()) {
    print_text(out, value.text);
  } else if (value.kind == Value::Kind::number) {
    out += number_as_written(value);
  } else {
    out += value.is_map() ? '{' : '[';
    for (const Value& child : value.children()) {
      if (&child != value.first_child) out += ", ";
      if (value.is_map()) {
        print_text(out, child.key);
        out += ": ";
      }
      print_inline(out, child);
    }
    out += value.is_map() ? '}' : ']';
  }
}

/// Gives `levels` of children lines of their own, except where they are single values.
void print_block(std::string& out, const Value& value, std::size_t indent, int levels) {
  const bool flat = std::ranges::none_of(value.children(), &Value::count);
  if (levels == 0 || flat || (value.is_list() && value.count == 1 && indent > 2)) {
    out += ' ';
    print_inline(out, value);
    out += '\n';
    return;
  }
  out += '\n';
  for (const Value& child : value.children()) {
    out.append(indent, ' ');
    if (value.is_map()) print_text(out, child.key);
    out += value.is_map() ? ':' : '-';
    print_block(out, child, indent + 2, levels - 1);
  }
}

}  // namespace

std::string number_as_written(const Value& number) {
  if (number.text.empty()) return fmt::format("{}", number.number);
  const double factor = parse_unit(number.text).value_or(Unit{}).factor;
  const double amount = number.number / factor;
  const std::string brief = fmt::format("{:.15g}", amount);
  if (parse_number(brief).value * factor == number.number) {
    return fmt::format("{} {}", brief, number.text);
  }
  for (const double near :
       {amount, std::nextafter(amount, HUGE_VAL), std::nextafter(amount, -HUGE_VAL)}) {
    if (near * factor == number.number) return fmt::format("{} {}", near, number.text);
  }
  return fmt::format("{}", number.number);
}

std::string print_yaml_line(const Value& value) {
  std::string out;
  print_inline(out, value);
  return out;
}

std::string print_yaml(const Value& root) {
  std::string out;
  for (const Value& section : root.children()) {
    print_text(out, section.key);
    out += ':';
    if (section.key == "nodes" || section.key == "links") {
      out += '\n';
      for (const Value& element : section.children()) {
        out += "  ";
        print_text(out, element.key);
        out += ':';
        print_block(out, element, 0, 0);
      }
    } else {
      print_block(out, section, 2, section.key == "rules" ? 3 : 1);
    }
  }
  return out;
}

}  // namespace pipewave::io
