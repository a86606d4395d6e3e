using System.Text;
using Calibration.Contracts.V1;
using Calibration.Records.Imports;
using Google.Protobuf;

namespace Calibration.Records.Tests.Imports;

/// <summary>Reads ledgers on a fixed day, and puts a row in a few words.</summary>
internal static class LedgerFiles
{
    public static ImportFile Read(
        string csv,
        LedgerKind kind = LedgerKind.Instruments,
        ImportMapping? mapping = null,
        params TableMapping[] remembered
    ) => Read("ledger.csv", Encoding.UTF8.GetBytes(csv), kind, mapping, remembered);

    public static ImportFile Read(
        string name,
        byte[] content,
        LedgerKind kind = LedgerKind.Instruments,
        ImportMapping? mapping = null,
        params TableMapping[] remembered
    ) =>
        ImportFile.Read(
            new()
            {
                Kind = kind,
                File = new() { Name = name, Content = ByteString.CopyFrom(content) },
                Mapping = mapping,
            },
            remembered,
            new(2026, 12, 20)
        );

    /// <summary>Each row's values, such as <c>Name=压力表 Serial=7</c>, with | between rows. A bad row is its first fault's cell after !.</summary>
    public static string Summary(this ImportFile file) =>
        string.Join(" | ", file.Devices.Select(entry => Summary(entry.Row, entry.Value)));

    private static string Summary(ImportRow row, DeviceRow value)
    {
        if (row.Faults.Count > 0)
        {
            return "!" + row.Faults[0].Cell;
        }

        var values = RegisterFiles
            .Differences(new DeviceRow(new()), value)
            .Select(change => $"{change.Meaning}={change.NewValue}");
        string[] computed = value.ComputedValidity is { } day ? [$"Computed={day:O}"] : [];
        return string.Join(' ', [.. values, .. computed, .. row.Kept.Select(text => $"[{text}]")]);
    }
}
