using System.CommandLine;
using System.Globalization;
using Calibration.Cli.Reports;
using Calibration.Contracts.Calculating;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Cli.Calculating;

/// <summary><c>calib pressure</c>: the pressure that a load makes, with its budget.</summary>
internal sealed class PressureCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The load and its conditions, as JSON." };
    private readonly NumberOption trials = new(
        "--monte-carlo",
        "trials",
        "Also propagate by Monte Carlo, with 100 to 100000000 trials."
    );
    private readonly NumberOption seed = new(
        "--seed",
        "n",
        "The seed of Monte Carlo: 0 by default. The same seed gives the same result."
    );
    private readonly NumberOption threads = new(
        "--threads",
        "n",
        "The most threads for Monte Carlo: one for each processor by default."
    );

    public Command Create() =>
        Report.Printing(
            new("pressure", "Compute the pressure that a loaded piston makes, with its uncertainty budget.")
            {
                file,
                trials,
                seed,
                threads,
            },
            Run
        );

    private Answer Run(ParseResult line)
    {
        var path = line.GetRequiredValue(file);
        var request = new PressureRequest();
        if (trials.Whole(line) is { } count)
        {
            Rehearsal.Start();
            request.MonteCarlo = new() { Trials = (int)Math.Min(count, int.MaxValue), Seed = seed.Whole(line) ?? 0 };
        }
        else if (seed.Whole(line) is not null)
        {
            throw NumberOption.Refusal(seed.Name, "calculating.needs", trials.Name);
        }

        var most = (int)Math.Min(threads.Whole(line, least: 1) ?? int.MaxValue, (ulong)Environment.ProcessorCount);
        request.Inputs = Origins.Read<PressureInputs>(path);
        var result = Origins.InRequest(path, "inputs", () => Calculators.Pressure(request, most));
        return new(result, report => Describe(result, report));
    }

    private static void Describe(PressureResult result, Report report)
    {
        var values = result.Values;
        if (values["uPa"] is > 1e-12 and < 1e15 && Math.Abs(values["pressurePa"]) < 1e15)
        {
            var (pressure, expanded) = Figure.WithUncertainty(values["pressurePa"], values["expandedUPa"], 2, "");
            report
                .Line(report["pressure.result", pressure, expanded])
                .Line(
                    report[
                        "pressure.linear",
                        Figure.Short(values["uPa"], 4),
                        Figure.Short(values.GetValueOrDefault("uRelative"), 4),
                        Figure.Short(values["uAbsolutePa"], 4)
                    ]
                )
                .Line()
                .Add(BudgetOf(result, report));
        }
        else
        {
            report.Line(
                report[
                    "pressure.unrounded",
                    values["pressurePa"].ToString(CultureInfo.InvariantCulture),
                    Figure.Short(values["uPa"], 4)
                ]
            );
        }

        if (result.Validation is { } validation)
        {
            DescribeMonteCarlo(result, validation, report.Line());
        }

        report.Findings("report.warnings", result.Warnings);
    }

    private static Table BudgetOf(PressureResult result, Report report)
    {
        var table = new Table("lrrlrrr").Row(report["pressure.columns"].Split('|'));
        foreach (var row in result.Budget)
        {
            table.Row(
                report[Glossary.Input(row.Id)],
                Figure.Short(row.Value, 12),
                Figure.Short(row.StandardUncertainty, 3),
                Glossary.ValueUnit(row.Id),
                Figure.Short(row.Sensitivity, 5),
                Figure.Short(row.Contribution, 4),
                Figure.Fixed(100 * Math.Pow(row.Contribution / result.Values["uPa"], 2), 1).Number
            );
        }

        return table;
    }

    private static void DescribeMonteCarlo(PressureResult result, GumValidation validation, Report report)
    {
        // One place beyond the tolerance's, so that the validation can be followed.
        var decimals = validation.TolerancePa > 0 ? -(int)Math.Floor(Math.Log10(validation.TolerancePa)) : 6;
        report
            .Line(report["pressure.trials", result.MonteCarlo.Trials, result.MonteCarlo.Seed])
            .Add(
                new Table("ll")
                    .Row(report[Glossary.Value("mcMeanPa")], $"{Pa("mcMeanPa")} Pa")
                    .Row(report[Glossary.Value("mcUPa")], $"{Pa("mcUPa")} Pa")
                    .Row(report["pressure.symmetric"], $"[{Pa("mcLowPa")}, {Pa("mcHighPa")}] Pa")
                    .Row(report["pressure.shortest"], $"[{Pa("mcShortestLowPa")}, {Pa("mcShortestHighPa")}] Pa")
            )
            .Line(report[new Text(validation.Statement, validation.StatementZh)])
            .Line(
                report[
                    "pressure.differences",
                    Figure.Short(validation.LowDifferencePa, 2),
                    Figure.Short(validation.HighDifferencePa, 2),
                    Figure.Short(validation.TolerancePa, 1)
                ]
            );

        string Pa(string name) =>
            Math.Abs(result.Values[name]) < 1e15
                ? Figure.Fixed(result.Values[name], Math.Clamp(decimals, 0, 12)).Number
                : Figure.Short(result.Values[name]);
    }
}
