#include "io/epanet/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace pipewave::io::epanet {
namespace {

// EPANET's own constants, in its own units.
constexpr double kFoot = 0.3048;
constexpr double kGravity = 32.2 * kFoot;
constexpr double kPsiPerFoot = 0.4333;
constexpr double kKilopascalsPerPsi = 6.895;
constexpr double kBarsPerPsi = 0.068948;
constexpr double kViscosity = 1.1e-5 * kFoot * kFoot;
constexpr double kLargestAbsoluteViscosity = 1e-3;
constexpr double kLeastPressureRange = 0.1;

struct FlowUnit {
  std::string_view keyword;
  std::string_view name;
  bool metric;
};

constexpr FlowUnit kFlowUnits[] = {
    {"GPM", "gpm", false}, {"CFS", "cfs", false}, {"MGD", "mgd", false},  {"IMGD", "imgd", false},
    {"AFD", "afd", false}, {"LPS", "L/s", true},  {"LPM", "L/min", true}, {"MLD", "mld", true},
    {"CMH", "m3/h", true}, {"CMD", "m3/d", true}, {"CMS", "m3/s", true},  {"SI", "L/s", true},
};

/// Options on water quality, on other files, and on how EPANET iterates.
constexpr std::string_view kUnused[] = {
    "HYDR",  "QUAL",      "MAP",      "VERI",      "UNBA",       "SEGM",
    "TOLER", "DIFF",      "TRIAL",    "ACCU",      "HTOL",       "QTOL",
    "RQTOL", "CHECKFREQ", "MAXCHECK", "DAMPLIMIT", "FLOWCHANGE", "HEADERROR"};

/// A number that the file may leave at its default.
struct Stated {
  double value;
  std::string_view word;
};

class OptionReader {
 public:
  OptionReader(File& file, EpanetVersion version)
      : file_(file), version_(version), heading_(file.heading(Section::options)) {}

  void read(const Row& row) {
    const std::string_view key = row[0];
    if (std::ranges::any_of(kUnused, [&](auto stem) { return matches(key, stem); })) return;
    if (!read_choice(row) && !read_number(row)) {
      file_.error(key, fmt::format("EPANET has no option {}", in_quotes(key)));
    }
  }

  Options finish(Children& top) {
    set_units();
    add_fluid(top);
    if (multiplier_.value != 1) top.add("demand_multiplier", plain(multiplier_));
    if (pressure_driven_) add_pressure_driven(top);
    return options_;
  }

 private:
  /// As in EPANET, an option without a value keeps its default.
  bool read_choice(const Row& row) {
    const std::string_view key = row[0];
    if (matches(key, "UNIT")) {
      if (row.size() > 1) read_flow_unit(row[1]);
    } else if (matches(key, "HEADL")) {
      if (row.size() > 1) read_friction(row[1]);
    } else if (matches(key, "PRESSURE") && !matches(row[1], "EXP")) {
      pressure_word_ = row[1];
    } else if (matches(key, "PATT")) {
      if (row.size() > 1) options_.default_pattern = row[1];
    } else if (matches(key, "DEMAND") && matches(row[1], "MODEL")) {
      if (row.size() > 2) pressure_driven_ = either(row[2], "DEMAND MODEL", "PDA", "DDA");
    } else if (matches(key, "BACK") || (matches(key, "EMIT") && matches(row[1], "BACK"))) {
      options_.emitter_backflow = either(row.back(), "BACKFLOW ALLOWED", "YES", "NO");
    } else {
      return false;
    }
    return true;
  }

  bool read_number(const Row& row) {
    const auto take = [&](std::string_view stem, std::size_t column, std::string_view name,
                          Stated& stated, bool may_be_zero) {
      if (!matches(row[0], stem)) return false;
      // The second word of the name may have been left out.
      const bool brief = row.size() == 2 && parse_number(row[1]).fault != Number::Fault::missing;
      const std::string_view word = row[brief ? 1 : column];
      if (!word.empty()) {
        stated = {may_be_zero ? file_.not_negative(word, name) : file_.positive(word, name), word};
      }
      return true;
    };
    return take("VISC", 1, "VISCOSITY", viscosity_, false) ||
           take("SPEC", 2, "SPECIFIC GRAVITY", specific_gravity_, false) ||
           take("EMIT", 2, "EMITTER EXPONENT", emitter_exponent_, false) ||
           take("DEMAND", 2, "DEMAND MULTIPLIER", multiplier_, true) ||
           take("MINI", 2, "MINIMUM PRESSURE", min_pressure_, true) ||
           take("REQ", 2, "REQUIRED PRESSURE", full_pressure_, true) ||
           take("PRESSURE", 2, "PRESSURE EXPONENT", pressure_exponent_, true);
  }

  bool either(std::string_view word, std::string_view what, std::string_view yes,
              std::string_view no) {
    if (!matches(word, yes) && !matches(word, no)) {
      file_.reject(word, what, fmt::format("{} or {}", yes, no));
    }
    return matches(word, yes);
  }

  void read_flow_unit(std::string_view word) {
    const auto* found = std::ranges::find_if(
        kFlowUnits, [&](const FlowUnit& unit) { return matches(word, unit.keyword); });
    if (found != std::end(kFlowUnits)) {
      flow_ = *found;
    } else {
      file_.reject(word, "UNITS", "CFS, GPM, MGD, IMGD, AFD, LPS, LPM, MLD, CMH, CMD or CMS");
    }
  }

  void read_friction(std::string_view word) {
    if (matches(word, "H-W")) {
      options_.friction_key = "hazen_williams";
    } else if (matches(word, "D-W")) {
      options_.friction_key = "roughness";
    } else if (matches(word, "C-M")) {
      options_.friction_key = "manning";
    } else {
      file_.reject(word, "HEADLOSS", "H-W, D-W or C-M");
    }
  }

  void set_units() {
    const auto unit = [&](std::string_view metric, std::string_view customary) {
      return FileUnit::named(flow_.metric ? metric : customary);
    };
    options_.flow = FileUnit::named(flow_.name);
    options_.length = unit("m", "ft");
    options_.diameter = unit("mm", "in");
    options_.volume = unit("m3", "ft3");
    options_.power = unit("kW", "hp");
    options_.column = {.name = options_.length.name, .column = true};
    options_.emitter_pressure = flow_.metric ? options_.column : psi_;
    options_.pressure = pressure_word_.empty() ? options_.emitter_pressure : pressure_unit();
    for (FileUnit* pressure : {&options_.pressure, &options_.emitter_pressure}) {
      const FileUnit older = older_pressure_unit();
      if (std::abs(metres_in(older) / metres_in(*pressure) - 1) < 1e-4) continue;
      if (version_ == EpanetVersion::v2_2) *pressure = older;
      pressure->disputed = version_ == EpanetVersion::unstated && !is_newer_unit();
    }
    if (version_ == EpanetVersion::v2_2 && is_newer_unit())
      file_.reject(pressure_word_, "PRESSURE in EPANET 2.2", "PSI, KPA or METERS");
    options_.length_per_pressure = metres_in(options_.pressure) / options_.length.factor;
    options_.emitter_exponent = emitter_exponent_.value;
    if (options_.friction_key == "roughness") {
      options_.friction = {flow_.metric ? "mm" : "ft", options_.length.factor / 1000};
    }
  }

  [[nodiscard]] double metres_in(const FileUnit& pressure) const {
    return pressure.column ? FileUnit::named(pressure.name).factor
                           : pressure.factor / (density() * kGravity);
  }

  [[nodiscard]] bool is_newer_unit() const {
    return matches(pressure_word_, "BAR") || matches(pressure_word_, "FEET");
  }

  /// In EPANET 2.2 the flow's unit decides, for emitters too, and a metre is one of water.
  [[nodiscard]] FileUnit older_pressure_unit() const {
    if (!flow_.metric) return psi_;
    if (matches(pressure_word_, "KPA")) return {"kPa", psi_.factor / kKilopascalsPerPsi};
    return {"kPa", density() * kGravity / specific_gravity_.value};
  }

  FileUnit pressure_unit() {
    if (matches(pressure_word_, "KPA")) return {"kPa", psi_.factor / kKilopascalsPerPsi};
    if (matches(pressure_word_, "BAR")) return {"bar", psi_.factor / kBarsPerPsi};
    if (matches(pressure_word_, "METER")) return {.name = "m", .column = true};
    if (matches(pressure_word_, "FEET")) return {.name = "ft", .column = true};
    if (!matches(pressure_word_, "PSI")) {
      file_.reject(pressure_word_, "PRESSURE", "PSI, KPA, BAR, METERS or FEET");
    }
    return psi_;
  }

  [[nodiscard]] Value plain(const Stated& stated) const {
    return file_.quantity(stated.value, {}, stated.word);
  }

  [[nodiscard]] double density() const {
    return specific_gravity_.value * (kPsiPerFoot * psi_.factor / (kFoot * kGravity));
  }

  void add_fluid(Children& top) const {
    const double length = options_.length.factor;
    const double scale =
        viscosity_.value > kLargestAbsoluteViscosity ? kViscosity : length * length;
    Children fluid(file_);
    fluid.add("density", file_.quantity(density(), {"kg/m3"}, specific_gravity_.word));
    fluid.add("kinematic_viscosity",
              file_.quantity(viscosity_.value * scale, {"m2/s"}, viscosity_.word));
    top.add("fluid", fluid.map(heading_));
  }

  void add_pressure_driven(Children& top) const {
    // EPANET cannot tell its default from a value, and the files that it writes hold that default.
    const bool stated =
        full_pressure_.word != heading_ && full_pressure_.value != kLeastPressureRange;
    const double full = stated ? full_pressure_.value : min_pressure_.value + kLeastPressureRange;
    Children law(file_);
    law.add("min_pressure",
            file_.quantity(min_pressure_.value, options_.pressure, min_pressure_.word));
    law.add("full_pressure", file_.quantity(full, options_.pressure, full_pressure_.word));
    law.add("exponent", plain(pressure_exponent_));
    top.add("pressure_driven", law.map(heading_));
  }

  File& file_;
  EpanetVersion version_;
  std::string_view heading_;
  Options options_;
  FileUnit psi_ = FileUnit::named("psi");
  FlowUnit flow_ = kFlowUnits[0];
  std::string_view pressure_word_;
  bool pressure_driven_ = false;
  Stated viscosity_{1, heading_};
  Stated specific_gravity_{1, heading_};
  Stated emitter_exponent_{0.5, heading_};
  Stated multiplier_{1, heading_};
  Stated min_pressure_{0, heading_};
  Stated full_pressure_{0, heading_};
  Stated pressure_exponent_{0.5, heading_};
};

}  // namespace

Options read_options(File& file, Children& top, EpanetVersion version) {
  OptionReader reader(file, version);
  file.each_row(Section::options, [&](const Row& row) { reader.read(row); });
  return reader.finish(top);
}

}  // namespace pipewave::io::epanet
