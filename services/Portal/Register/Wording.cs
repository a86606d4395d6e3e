using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;

namespace Calibration.Portal.Register;

/// <summary>The register's values in words. What is absent gives an empty text, and never a zero.</summary>
public static class Wording
{
    /// <summary>A number to so many significant digits at most.</summary>
    public static string Number(double value, int digits = 12) => Figure.Short(value, digits);

    public static string Amount(bool present, double value, string unit = "", int digits = 12) =>
        present ? $"{Number(value, digits)} {unit}".TrimEnd() : "";

    public static string Joined(params IEnumerable<string?> parts) =>
        string.Join(" · ", parts.Where(part => !string.IsNullOrEmpty(part)));

    public static string Name(Device device) => Joined(device.Name, device.Serial);

    public static string Range(Device device) =>
        device.Range is { } range
            ? $"({Amount(range.HasLower, range.Lower)}～{Amount(range.HasUpper, range.Upper)}) {range.Unit}"
            : "";

    public static string Class(Device device) => Amount(device.HasAccuracyClass, device.AccuracyClass);

    public static string Mpe(Mpe? mpe, string unit) =>
        mpe is null
            ? ""
            : new[]
            {
                Amount(mpe.HasPercentOfReading, mpe.PercentOfReading, "%RD"),
                Amount(mpe.HasPercentOfSpan, mpe.PercentOfSpan, "%FS"),
                Amount(mpe.HasAbsolute, mpe.Absolute, unit),
            }
                .Where(part => part.Length > 0)
                .ToList() switch
            {
                [] => "",
                [var one] => "±" + one,
                var parts => $"±({string.Join(" + ", parts)})",
            };

    public static string Values(StandardValues? values, string unit) =>
        values is null
            ? ""
            : Joined(
                values.Piston is { HasA0Cm2: true } ? $"A₀ = {Number(values.Piston.A0Cm2, 9)} cm²" : "",
                values.Piston is { HasLambdaPerMpa: true } ? $"λ = {Number(values.Piston.LambdaPerMpa, 4)} MPa⁻¹" : "",
                Mpe(values.Mpe, unit),
                values.HasErrorPercent ? $"δ = {Number(values.ErrorPercent)} %" : ""
            );

    /// <summary>What a procedure applies to, with its number if it is a regulation.</summary>
    public static Text Procedure(string id) => Numbered(id, Glossary.Procedure(id));

    public static Text Procedure(LabProcedure procedure) =>
        Numbered(procedure.Id, new(procedure.Name, procedure.NameZh));

    public static string Lab(IEnumerable<Lab> labs, string id, Language language) =>
        labs.FirstOrDefault(lab => lab.Id == id) switch
        {
            null => id,
            { NameEn.Length: > 0 } lab when language == Language.English => lab.NameEn,
            var lab => lab.Name,
        };

    public static Text Event(string type) => PortalComponent.Texts.Find("event." + type) ?? new(type, type);

    private static Text Numbered(string id, Text name) =>
        id.Any(char.IsDigit) && name.Chinese != id ? new($"{id} {name.English}", $"{id} {name.Chinese}") : name;
}
