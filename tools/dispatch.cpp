// The grammar of the command line. CLI11 is slow to compile, so no other file includes it.
#include <fmt/format.h>
#include <pipewave/version.h>

#include <CLI/CLI.hpp>
#include <optional>
#include <string_view>
#include <utility>

#include "tools/commands.h"
#include "tools/console.h"

namespace pipewave::tools {
namespace {

constexpr int kMostThreads = 4096;

constexpr const char* kFooter = R"(Example:
  pipewave run cases/valve_closure.yaml -o slow.h5 --set "events.0.over=20 s"

Exit status: 0 done, 1 the run failed, 2 bad input or usage, 3 limits exceeded,
128 + signal if interrupted.)";

void add_units(CLI::App& command, std::string& units) {
  command.add_option("--units", units, "The units to show (default: the case's, or else si)")
      ->type_name("")
      ->transform(CLI::IsMember({"si", "us"}, CLI::ignore_case));
}

void add_case_arguments(CLI::App& command, CaseArguments& arguments) {
  command.add_option("CASE", arguments.file, "The case file, or an EPANET .inp file")
      ->required()
      ->type_name("");
  command.add_option("--set", arguments.overrides, "Change one value of the case; may be repeated")
      ->type_name("PATH=VALUE")
      ->allow_extra_args(false);
  add_units(command, arguments.units);
}

void add_choices(CLI::App& command, CaseArguments& arguments) {
  const auto add = [&](const char* flag, const char* about, std::optional<std::string>& choice) {
    command
        .add_option_function<std::string>(
            flag, [&choice](const std::string& name) { choice = name; }, about)
        ->type_name("NAME");
  };
  add("--design", "Apply one of the case's designs", arguments.design);
  add("--scenario", "Then apply one of its scenarios, named or screened", arguments.scenario);
}

CLI::App* add_run(CLI::App& app, const char* name, const char* about, RunArguments& arguments) {
  CLI::App* run = app.add_subcommand(name, about);
  add_case_arguments(*run, arguments.input);
  run->add_option("-o,--output", arguments.output, "The results file (default: ./NAME.h5)")
      ->type_name("FILE.h5");
  run->add_option("--threads", arguments.threads, "Use at most N threads (default 0: automatic)")
      ->type_name("N")
      ->check(CLI::Range(0, kMostThreads).description(""));
  run->add_flag("--report", arguments.report, "Also write the report, beside the results");
  run->add_flag("-q,--quiet", arguments.quiet, "Print only warnings and errors");
  return run;
}

CLI::App* add_runs(CLI::App& app, const char* name, const char* about, SweepArguments& arguments) {
  CLI::App* command = add_run(app, name, about, arguments.run);
  command->add_flag("--resume", arguments.resume, "Finish one that was interrupted or killed");
  return command;
}

CLI::App* add_report(CLI::App& app, ReportArguments& arguments) {
  CLI::App* report =
      app.add_subcommand("report", "Draw results in one HTML file that works offline");
  report->add_option("FILE.h5", arguments.files, "Results; several files are overlaid")
      ->required()
      ->type_name("");
  report->add_option("-o,--output", arguments.output, "The page (default: ./NAME.html)")
      ->type_name("FILE.html");
  add_units(*report, arguments.units);
  return report;
}

CLI::App* add_export(CLI::App& app, ExportArguments& arguments) {
  CLI::App* command = app.add_subcommand("export", "Write results as CSV files");
  command->add_option("FILE.h5", arguments.file, "The results")->required()->type_name("");
  command->add_option("-o,--output", arguments.folder, "The folder (default: ./NAME_csv)")
      ->type_name("DIR");
  command->add_flag("--decimal-comma", arguments.decimal_comma,
                    "Write 1,5;2,5 for a spreadsheet with German or Russian settings");
  add_units(*command, arguments.units);
  return command;
}

CLI::App* add_check(CLI::App& app, CaseArguments& arguments) {
  CLI::App* check =
      app.add_subcommand("check", "Validate a case, solve its steady state and size the run");
  add_case_arguments(*check, arguments);
  add_choices(*check, arguments);
  return check;
}

CLI::App* add_convert(CLI::App& app, ConvertArguments& arguments) {
  CLI::App* convert = app.add_subcommand("convert", "Write an EPANET network as a case");
  convert->add_option("NETWORK", arguments.network, "The .inp file")->required()->type_name("");
  convert->add_option("-o,--output", arguments.output, "The case file (default: ./NAME.yaml)")
      ->type_name("CASE.yaml");
  return convert;
}

CLI::App* add_calc(CLI::App& app, CalcArguments& arguments) {
  CLI::App* calc = app.add_subcommand("calc", "Do a hand calculation; alone, list them");
  // Its help depends on the calculation.
  calc->set_help_flag();
  calc->add_flag("-h,--help", arguments.help);
  calc->add_flag("--json", arguments.json);
  calc->add_flag("--manual", arguments.manual);
  calc->add_option("NAME", arguments.name);
  calc->add_option("VALUES", arguments.values);
  return calc;
}

int refuse_usage(std::string_view cause) {
  print_error(fmt::format("{}\nSee \"pipewave --help\".", cause));
  return kExitBadInput;
}

}  // namespace

int dispatch(int argc, const char* const* argv, SweepCommand parallel_sweep) {
  CLI::App app("Steady and transient flow in pipe networks.", "pipewave");
  app.footer(kFooter);
  app.set_version_flag("--version", fmt::format("pipewave {}", version()));
  app.require_subcommand(1);
  RunArguments run_arguments;
  CaseArguments check_arguments;
  CLI::App* run = add_run(app, "run", "Run a case and write its results to HDF5", run_arguments);
  add_choices(*run, run_arguments.input);
  SweepArguments sweep_arguments;
  const CLI::App* study = add_runs(
      app, "study", "Run every design under every scenario, into one HDF5 file", sweep_arguments);
  const CLI::App* sweep =
      add_runs(app, "sweep", "Do every run of a case's sweep, into one HDF5 file", sweep_arguments);
  add_check(app, check_arguments);
  const CLI::App* schema = app.add_subcommand("schema", "Print the JSON Schema of case files");
  ReportArguments report_arguments;
  const CLI::App* report = add_report(app, report_arguments);
  ExportArguments export_arguments;
  const CLI::App* sheets = add_export(app, export_arguments);
  ConvertArguments convert_arguments;
  const CLI::App* convert = add_convert(app, convert_arguments);

  CalcArguments calc_arguments;
  const CLI::App* calc = add_calc(app, calc_arguments);

  if (argc < 2) {
    print_aside(app.help());
    return kExitBadInput;
  }
  const std::string first = argv[1];
  const auto is_first = [&](const CLI::App* command) { return command->check_name(first); };
  if (!first.starts_with('-') && std::as_const(app).get_subcommands(is_first).empty()) {
    return refuse_usage(
        fmt::format("\"{}\" is not a command; to run a case, write \"pipewave run CASE\"", first));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    return refuse_usage(error.what());
  }
  sweep_arguments.is_study = study->parsed();
  if (sweep->parsed() || study->parsed())
    return (parallel_sweep != nullptr ? parallel_sweep : sweep_command)(sweep_arguments);
  if (parallel_sweep != nullptr)
    return refuse_usage(
        "pipewave-mpi has only the commands \"sweep\" and \"study\"; use pipewave for the others");
  if (calc->parsed()) return calc_command(calc_arguments);
  if (schema->parsed()) return schema_command();
  if (report->parsed()) return report_command(report_arguments);
  if (sheets->parsed()) return export_command(export_arguments);
  if (convert->parsed()) return convert_command(convert_arguments);
  return run->parsed() ? run_command(run_arguments) : check_command(check_arguments);
}

}  // namespace pipewave::tools
