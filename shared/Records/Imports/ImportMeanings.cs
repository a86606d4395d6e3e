using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Imports;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records;

/// <summary>The meanings that a ledger's columns can have, for those who choose among them.</summary>
public static class ImportMeanings
{
    private static readonly Meaning[] OfCustomersOnly =
    [
        Meaning.Code,
        Meaning.Address,
        Meaning.Contact,
        Meaning.Phone,
        Meaning.Email,
    ];

    private static readonly Meaning[] OfInstrumentsOnly =
    [
        Meaning.Output,
        Meaning.Customer,
        Meaning.Procedure,
        Meaning.Mandatory,
        Meaning.AreaAtLimit,
    ];

    /// <summary>Those of one kind of ledger.</summary>
    public static IReadOnlyList<Meaning> Of(LedgerKind kind) =>
        kind switch
        {
            LedgerKind.Customers =>
            [
                Meaning.Unused,
                Meaning.RowNumber,
                Meaning.Customer,
                .. OfCustomersOnly,
                Meaning.Remarks,
            ],
            LedgerKind.Standards => [.. Of(LedgerKind.Instruments).Except(OfInstrumentsOnly)],
            _ => [.. Enum.GetValues<Meaning>().Skip(1).Except(OfCustomersOnly)],
        };

    /// <summary>A meaning's name, which is also the heading under which it is exported.</summary>
    public static Text Name(Meaning meaning) => Faults.Texts.Get($"meaning.{meaning}");

    /// <summary>The usual values of <see cref="ColumnMapping.Unit"/> for a meaning; none if it takes no unit.</summary>
    public static IReadOnlyList<string> Units(Meaning meaning) =>
        meaning switch
        {
            Meaning.Date or Meaning.ValidUntil => LooseDates.Orders,
            Meaning.Interval => [.. LooseIntervals.Units],
            Meaning.Range or Meaning.Lower or Meaning.Upper =>
            [
                .. PressureUnit.All.Select(unit => unit.Symbol),
                "℃",
                "mm",
                "mA",
                "V",
            ],
            _ => [],
        };

    internal static bool IsNumber(Meaning meaning) =>
        meaning is Meaning.Lower or Meaning.Upper or (>= Meaning.MpeOfReading and <= Meaning.AreaMpe);

    internal static bool TakesUnit(Meaning meaning) =>
        IsNumber(meaning)
        || meaning
            is Meaning.Range
                or Meaning.Output
                or Meaning.Mpe
                or Meaning.Interval
                or Meaning.Date
                or Meaning.ValidUntil;
}
