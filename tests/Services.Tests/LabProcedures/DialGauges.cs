using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.LabProcedures;

/// <summary>The template for dial gauges, some changes to it, and the calls that bring them into force.</summary>
internal static class DialGauges
{
    public const string Id = "JJG 52-2013";
    public const string OldLine = "  months: 6";
    public const string NewLine = "  months: 3";

    public static string Template { get; } = DefinitionTemplates.Text(Id)!;

    /// <summary>It halves the interval, which shows on every certificate.</summary>
    public static string Revised { get; } = With(OldLine, NewLine);

    /// <summary>It has no mistake, but its first example no longer gives the limit that it expects.</summary>
    public static string FailingExample { get; } = With("hysteresisLimit / 2", "hysteresisLimit / 3");

    public static string TwoMistakes { get; } =
        With("value: hysteresis\n", "value: hysterisis\n")
            .Replace("  soak: 2 h", "  saok: 2 h", StringComparison.Ordinal);

    public static string Named(string id) => With($"id: {Id}", $"id: {id}");

    public static int LineOf(string text, string words) =>
        Array.FindIndex(text.Split('\n'), line => line.Contains(words, StringComparison.Ordinal)) + 1;

    public static DateOnly Today(this TestLab lab) => lab.Lab.DateAt(DateTimeOffset.UtcNow);

    /// <summary>A gauge that passes, as a client sends it: without a definition.</summary>
    public static Record Gauge(DateOnly day, string serial)
    {
        var record = DefinitionFile.Read(Template).Definition!.Examples[0].Record.Clone();
        (record.Definition, record.Date, record.Instrument.Serial) = (null, day.Iso(), serial);
        record.Standard.ValidUntil = "2099-12-31";
        return record;
    }

    public static Task<LabProcedure> DraftAsync(this StaffAccount author, string text, string note = "") =>
        author
            .Client.LabProcedures.DraftProcedureAsync(
                new()
                {
                    RequestId = NewId(),
                    DefinitionText = text,
                    Note = note,
                }
            )
            .ResponseAsync;

    public static Task<LabProcedure> ApproveAsync(
        this StaffAccount approver,
        LabProcedure drafted,
        DateOnly? from = null,
        string? password = null
    ) =>
        approver
            .Client.LabProcedures.ApproveProcedureAsync(
                new()
                {
                    RequestId = NewId(),
                    Procedure = drafted.Id,
                    Sha256 = drafted.Draft.Sha256,
                    EffectiveFrom = from.Iso(),
                    Credential = password ?? approver.Password,
                }
            )
            .ResponseAsync;

    private static string With(string old, string replacement)
    {
        Assert.Contains(old, Template, StringComparison.Ordinal);
        return Template.Replace(old, replacement, StringComparison.Ordinal);
    }
}
