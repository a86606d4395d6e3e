using System.Globalization;
using Calibration.Cli.Reports;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Registering;

/// <summary>The register's values, as its commands print them.</summary>
internal static class Shown
{
    public static string Number(double value) => Figure.Short(value, 10);

    public static string Range(Device device) =>
        device.Range is { } range
            ? string.Create(CultureInfo.InvariantCulture, $"({range.Lower}~{range.Upper}) {range.Unit}")
            : "";

    public static string Class(Device device) => device.HasAccuracyClass ? Number(device.AccuracyClass) : "";

    public static string Nameplate(Device device) =>
        Joined("  ", device.Name, device.Serial, device.Manufacturer, device.Model, Range(device));

    public static string Values(PistonConstants? piston, Mpe? mpe) =>
        Joined(
            ", ",
            piston is { HasA0Cm2: true } ? $"A0 = {Figure.Short(piston.A0Cm2, 8)} cm²" : "",
            piston is { HasLambdaPerMpa: true } ? $"λ = {Figure.Short(piston.LambdaPerMpa, 4)} /MPa" : "",
            mpe is null
                ? ""
                : "MPE "
                    + Joined(
                        " + ",
                        mpe.HasPercentOfReading ? Number(mpe.PercentOfReading) + " %RD" : "",
                        mpe.HasPercentOfSpan ? Number(mpe.PercentOfSpan) + " %FS" : "",
                        mpe.HasAbsolute ? Number(mpe.Absolute) : ""
                    )
        );

    public static string Joined(string separator, params string[] parts) =>
        string.Join(separator, parts.Where(part => part.Length > 0));

    public static string Word(this Report report, Verdict verdict) =>
        verdict == Verdict.Unspecified ? "" : report[Glossary.Verdict(verdict)];

    public static string Word(this Report report, Enum choice) => report[$"register.{choice.GetType().Name}.{choice}"];

    public static string If(this Report report, bool holds, string key, params object?[] arguments) =>
        holds ? report[key, arguments] : "";

    /// <summary>Lines of a label and a value. Those with no value are left out.</summary>
    public static Report Facts(this Report report, string labelsKey, params string[] values)
    {
        var table = new Table("ll");
        foreach (var (label, value) in report[labelsKey].Split('|').Zip(values).Where(fact => fact.Second.Length > 0))
        {
            table.Row("  " + label, value);
        }

        return Array.Exists(values, value => value.Length > 0) ? report.Add(table) : report;
    }

    /// <summary>A table without its empty columns, and where the next page begins.</summary>
    public static Report List<T>(
        this Report report,
        string headingsKey,
        IEnumerable<T> items,
        Func<T, string[]> cells,
        string next = ""
    )
    {
        List<string[]> rows = [.. items.Select(cells)];
        if (rows.Count == 0)
        {
            return report.Line(report["register.none"]);
        }

        int[] columns =
        [
            .. Enumerable.Range(0, rows[0].Length).Where(column => rows.Exists(row => row[column].Length > 0)),
        ];
        var table = new Table(new('l', columns.Length));
        foreach (var row in rows.Prepend(report[headingsKey].Split('|')))
        {
            table.Row([.. columns.Select(column => row[column])]);
        }

        return next.Length == 0 ? report.Add(table) : report.Add(table).Line().Line(report["register.more", next]);
    }

    /// <summary>A table after an empty line, if it has rows.</summary>
    public static Report Section<T>(
        this Report report,
        string headingsKey,
        IReadOnlyCollection<T> items,
        Func<T, string[]> cells
    ) => items.Count == 0 ? report : report.Line().List(headingsKey, items, cells);

    public static Report Suspensions(this Report report, IReadOnlyCollection<Suspension> suspensions) =>
        report.Section("register.suspensions", suspensions, suspension =>
            [
                suspension.Date,
                Joined(" ", report.Word(suspension.Cause), suspension.Certificate),
                suspension.DoubtfulSince is "" ? report["register.always"] : suspension.DoubtfulSince,
                Joined(" ", suspension.EndedOn, report.If(suspension.Unfounded, "register.unfounded")),
                suspension.Reason,
                suspension.RecallId,
            ]
        );
}
