using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Imports;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records;

/// <summary>Writes the register's lists as ledgers that <see cref="ImportFile"/> reads back. With no rows, each is a blank to fill in.</summary>
public static class RegisterFiles
{
    private static readonly ExportColumn<CustomerRow>[] CustomerColumns =
    [
        new(Meaning.Customer, row => row.Name),
        new(Meaning.Code, row => row.Code),
        new(Meaning.Address, row => row.Address),
        new(Meaning.Contact, row => row.Contact),
        new(Meaning.Phone, row => row.Phone),
        new(Meaning.Email, row => row.Email),
        new(Meaning.Remarks, row => row.Remarks),
    ];

    private static readonly ExportColumn<DeviceRow>[] DeviceColumns =
    [
        new(Meaning.Name, row => row.Device.Name),
        new(Meaning.Serial, row => row.Device.Serial),
        new(Meaning.AssetNumber, row => row.AssetNumber),
        new(Meaning.Model, row => row.Device.Model),
        new(Meaning.Manufacturer, row => row.Device.Manufacturer),
        new(Meaning.Range, row => Show(row.Device.Range)),
        new(Meaning.AccuracyClass, row => row.Device.HasAccuracyClass ? row.Device.AccuracyClass : null),
        new(Meaning.Output, row => Show(row.Output)),
        new(Meaning.Customer, row => row.Customer),
        new(Meaning.Location, row => row.Location),
        new(Meaning.Procedure, row => row.Procedure),
        new(Meaning.Mandatory, row => row.Mandatory),
        new(Meaning.Interval, row => row.IntervalMonths, Synonyms.First("period.month")),
        new(Meaning.Date, row => row.VerifiedOn),
        new(Meaning.ValidUntil, row => DateOnly.TryParseExact(row.Device.ValidUntil, "O", out var day) ? day : null),
        new(Meaning.Certificate, row => row.Device.Certificate),
        new(Meaning.Issuer, row => row.VerifiedBy),
        new(Meaning.Verdict, row => WordFor(row.Verdict)),
        new(Meaning.Status, row => row.Status is { } status ? Synonyms.First($"import.words.{status}") : null),
        new(Meaning.Primary, row => row.Device.Primary ? true : null),
        new(
            Meaning.MpeOfReading,
            row => row.Device.Mpe is { HasPercentOfReading: true } mpe ? mpe.PercentOfReading : null,
            new("%", "%")
        ),
        new(
            Meaning.MpeOfSpan,
            row => row.Device.Mpe is { HasPercentOfSpan: true } mpe ? mpe.PercentOfSpan : null,
            new("%", "%")
        ),
        new(Meaning.MpeAbsolute, row => row.Device.Mpe is { HasAbsolute: true } mpe ? mpe.Absolute : null),
        new(
            Meaning.Area,
            row => row.Device.Piston is { HasA0Cm2: true } piston ? piston.A0Cm2 : null,
            new("cm²", "cm²")
        ),
        new(Meaning.AreaAtLimit, row => row.AreaAtLimit, new("cm²", "cm²")),
        new(
            Meaning.Distortion,
            row => row.Device.Piston is { HasLambdaPerMpa: true } piston ? piston.LambdaPerMpa : null,
            new("MPa⁻¹", "MPa⁻¹")
        ),
        new(
            Meaning.Expansion,
            row => row.Device.Piston is { HasExpansionPerC: true } piston ? piston.ExpansionPerC : null,
            new("℃⁻¹", "℃⁻¹")
        ),
        new(
            Meaning.AreaMpe,
            row => row.Device.Piston is { HasAreaMpePercent: true } piston ? piston.AreaMpePercent : null,
            new("%", "%")
        ),
        new(Meaning.Remarks, row => row.Remarks),
    ];

    /// <summary>Instruments or standards. A column that is empty in every row is left out, so that transmitters have none for a piston's area.</summary>
    public static byte[] Write(
        LedgerKind kind,
        IReadOnlyCollection<DeviceRow> rows,
        RecordFormat format,
        Language language
    )
    {
        var columns = Array.FindAll(DeviceColumns, column =>
            rows.Count == 0
                ? IsUsual(column.Meaning, kind)
                : column.Meaning == Meaning.Serial || rows.Any(row => column.Value(row) is not (null or ""))
        );
        return Write(kind, columns, rows, format, language);
    }

    /// <summary>Customers.</summary>
    public static byte[] Write(IReadOnlyCollection<CustomerRow> rows, RecordFormat format, Language language) =>
        Write(LedgerKind.Customers, CustomerColumns, rows, format, language);

    /// <summary>Each value that differs between two descriptions of an instrument or a standard, as an export would write it.</summary>
    public static IEnumerable<ImportChange> Differences(DeviceRow old, DeviceRow changed) =>
        Differences(DeviceColumns, old, changed);

    /// <summary>Each value that differs between two descriptions of a customer.</summary>
    public static IEnumerable<ImportChange> Differences(CustomerRow old, CustomerRow changed) =>
        Differences(CustomerColumns, old, changed);

    internal static string Show(MeasuringRange? range) =>
        range is { HasLower: true, HasUpper: true }
            ? FormattableString.Invariant($"({range.Lower}~{range.Upper}){range.Unit}")
            : range?.Unit ?? "";

    private static bool IsUsual(Meaning meaning, LedgerKind kind) =>
        kind == LedgerKind.Standards
            ? ImportMeanings.Of(kind).Contains(meaning)
            : meaning is < Meaning.Primary or Meaning.Remarks;

    private static Text? WordFor(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => Synonyms.First("words.pass"),
            Verdict.Fail => Synonyms.First("words.fail"),
            Verdict.Calibrated => Synonyms.First("import.words.Calibrated"),
            _ => null,
        };

    private static IEnumerable<ImportChange> Differences<T>(ExportColumn<T>[] columns, T old, T changed) =>
        columns
            .Select(column => (column.Meaning, Old: Print(column.Value(old)), New: Print(column.Value(changed))))
            .Where(values => values.Old != values.New)
            .Select(values => new ImportChange
            {
                Meaning = values.Meaning,
                OldValue = values.Old.English,
                OldValueZh = values.Old.Chinese,
                NewValue = values.New.English,
                NewValueZh = values.New.Chinese,
            });

    private static Text Print(object? value) =>
        value switch
        {
            Text text => text,
            string text => new(text, text),
            bool flag => Synonyms.First(flag ? "words.yes" : "words.no"),
            DateOnly day => Print(day.ToString("O", CultureInfo.InvariantCulture)),
            _ => Print(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
        };

    private static byte[] Write<T>(
        LedgerKind kind,
        ExportColumn<T>[] columns,
        IEnumerable<T> rows,
        RecordFormat format,
        Language language
    ) =>
        TableExport.Write(
            Faults.Texts.Get($"import.sheet.{kind}"),
            Array.ConvertAll(columns, column =>
                column.Meaning == Meaning.Customer && kind != LedgerKind.Customers
                    ? Faults.Texts.Get("import.owner")
                    : column.Title
            ),
            rows.Select(row => Array.ConvertAll(columns, column => column.Value(row))),
            format,
            language
        );

    private sealed record ExportColumn<T>(Meaning Meaning, Func<T, object?> Value, Text? Unit = null)
    {
        public Text Title =>
            Unit is null
                ? ImportMeanings.Name(Meaning)
                : Faults.Texts.Get("import.withUnit", ImportMeanings.Name(Meaning), Unit);
    }
}
