// The section [RULES].
#include <fmt/format.h>

#include <string>
#include <unordered_set>

#include "io/epanet/network.h"
#include "io/epanet/rule_condition.h"

namespace pipewave::io::epanet {
namespace {

class RuleReader {
 public:
  explicit RuleReader(Network& network) : network_(network), file_(network.file) {}

  void read(const Row& row) {
    const std::string_view word = row[0];
    if (matches(word, "RULE")) {
      begin_rule(row);
    } else if (part_ == Part::lost) {
      return;
    } else if ((part_ == Part::name && matches(word, "IF")) ||
               (part_ == Part::conditions && matches(word, "AND"))) {
      end_clause();
      add_premise(row);
    } else if (part_ == Part::conditions && matches(word, "OR")) {
      add_premise(row);
    } else if (matches(word, part_ == Part::conditions ? "THEN" : "AND") &&
               (part_ == Part::conditions || part_ == Part::then)) {
      add_action(row, Part::then, then_);
    } else if (matches(word, part_ == Part::then ? "ELSE" : "AND") &&
               (part_ == Part::then || part_ == Part::otherwise)) {
      add_action(row, Part::otherwise, otherwise_);
    } else if (part_ >= Part::then && matches(word, "PRIO")) {
      priority_ = file_.quantity(file_.number(row[1], "the priority"), {}, row[1]);
      part_ = Part::tail;
    } else if (part_ >= Part::then && matches(word, "DISABLED")) {
      disabled_ = true;
      part_ = Part::tail;
    } else {
      file_.reject(word, "the first word of this line", expected());
      part_ = Part::lost;
    }
  }

  void finish(Children& top) {
    end_rule();
    if (!rules_.empty()) top.add("rules", rules_.map(file_.heading(Section::rules)));
  }

 private:
  /// What the last row was. After a mistake, rows are passed over until the next rule.
  enum class Part { none, lost, name, conditions, then, otherwise, tail };

  [[nodiscard]] std::string_view expected() const {
    if (part_ == Part::name) return "IF";
    if (part_ == Part::conditions) return "AND, OR or THEN";
    if (part_ == Part::then) return "AND, ELSE, PRIORITY or RULE";
    return part_ == Part::otherwise ? "AND, PRIORITY or RULE" : "RULE";
  }

  void begin_rule(const Row& row) {
    end_rule();
    if (row[1].empty()) file_.error(row[1], "the rule needs an id");
    id_ = row[1];
    part_ = Part::name;
    priority_ = {};
    disabled_ = false;
  }

  void add_premise(const Row& row) {
    if (alternatives_.empty()) clause_word_ = row[0];
    alternatives_.add(read_premise(network_, row));
    part_ = Part::conditions;
  }

  /// OR binds tighter than AND, so a clause is a run of alternatives.
  void end_clause() {
    if (alternatives_.empty()) return;
    const Value any = alternatives_.list(clause_word_);
    if (any.count > 1) keys_.add("any", any);
    clauses_.add(any.count > 1 ? keys_.map(clause_word_) : any.children().front());
  }

  void add_action(const Row& row, Part part, Children& actions) {
    part_ = part;
    if (row.size() != 6) {
      file_.error(row[0], "write an action like PUMP 1 STATUS IS OPEN, or VALVE 2 SETTING IS 30");
      return;
    }
    if (status_named(row[5]) == "active") {
      file_.warn(row[5], "this action makes the valve regulate again; EPANET ignores it");
    }
    read_action(network_, row[2], row[5], keys_);
    actions.add(keys_.map(row[0]));
  }

  void end_rule() {
    if (part_ == Part::name || part_ == Part::conditions) {
      file_.error(id_, fmt::format("rule {} ends before its THEN", in_quotes(id_)));
    }
    if (id_.data() == nullptr) return;
    end_clause();
    if (!priority_.is_null() && priority_.number != 0) keys_.add("priority", priority_);
    keys_.add("if", clauses_.list(id_));
    keys_.add("then", then_.list(id_));
    if (!otherwise_.empty()) keys_.add("else", otherwise_.list(id_));
    const Value rule = keys_.map(id_);
    if (!disabled_) rules_.add(unique_id(), rule);
  }

  /// EPANET lets rules share an id.
  std::string_view unique_id() {
    std::string_view id = id_;
    if (taken_.contains(id)) {
      std::string numbered;
      int& count = repeats_[id_];
      do {
        numbered = fmt::format("{} ({})", id_, ++count + 1);
      } while (taken_.contains(numbered));
      id = file_.arena().keep(numbered);
    }
    taken_.insert(id);
    return id;
  }

  Network& network_;
  File& file_;
  Part part_ = Part::none;
  std::string_view id_;
  std::string_view clause_word_;
  Value priority_;
  bool disabled_ = false;
  std::unordered_set<std::string_view> taken_;
  std::unordered_map<std::string_view, int> repeats_;
  Children keys_{file_};
  Children alternatives_{file_};
  Children clauses_{file_};
  Children then_{file_};
  Children otherwise_{file_};
  Children rules_{file_};
};

}  // namespace

void read_rules(Network& network, Children& top) {
  RuleReader reader(network);
  network.file.each_row(Section::rules, [&](const Row& row) { reader.read(row); });
  reader.finish(top);
}

}  // namespace pipewave::io::epanet
