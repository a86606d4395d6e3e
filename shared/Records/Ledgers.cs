using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Lists;
using Calibration.Records.Values;

namespace Calibration.Records;

/// <summary>Reads a lab's ledgers (台账) from a workbook or CSV by their column headings, and writes them.</summary>
public static class Ledgers
{
    private static readonly (Column Column, Func<CustomerRow, object?> Value)[] CustomerColumns =
    [
        (Column.Text("customerName", required: true), row => row.Name),
        (Column.Of("code", Scalars.Identifier), row => row.Code),
        (Column.Text("address"), row => row.Address),
        (Column.Text("contact"), row => row.Contact),
        (Column.Of("phone", Scalars.Identifier), row => row.Phone),
        (Column.Text("email"), row => row.Email),
        (Column.Text("remarks"), row => row.Remarks),
    ];

    /// <summary>Reads instruments. A bad cell spoils only its own row.</summary>
    /// <exception cref="RecordException">The file is unreadable or past the <see cref="Limits"/>, or lacks a required heading.</exception>
    public static LedgerFile<DeviceRow> ReadInstruments(string fileName, ReadOnlySpan<byte> bytes) =>
        LedgerReader.Read(fileName, bytes, [.. DeviceColumns.All.Select(column => column.Column)], DeviceColumns.Build);

    /// <summary>Reads standards, which have the same columns as instruments.</summary>
    /// <inheritdoc cref="ReadInstruments" path="/exception"/>
    public static LedgerFile<DeviceRow> ReadStandards(string fileName, ReadOnlySpan<byte> bytes) =>
        ReadInstruments(fileName, bytes);

    /// <summary>Reads customers. A bad cell spoils only its own row.</summary>
    /// <inheritdoc cref="ReadInstruments" path="/exception"/>
    public static LedgerFile<CustomerRow> ReadCustomers(string fileName, ReadOnlySpan<byte> bytes) =>
        LedgerReader.Read(fileName, bytes, [.. CustomerColumns.Select(column => column.Column)], row => new CustomerRow(
            row.Text("customerName"),
            row.Text("code"),
            row.Text("address"),
            row.Text("contact"),
            row.Text("phone"),
            row.Text("email"),
            row.Text("remarks")
        ));

    /// <summary>Instruments as a file that <see cref="ReadInstruments"/> reads back. With no rows, it is a blank ledger to fill in.</summary>
    public static byte[] WriteInstruments(
        IReadOnlyCollection<DeviceRow> rows,
        RecordFormat format,
        Language language
    ) => WriteDevices("ledger.instruments", rows, format, language);

    /// <summary>Standards as a file that <see cref="ReadStandards"/> reads back.</summary>
    public static byte[] WriteStandards(IReadOnlyCollection<DeviceRow> rows, RecordFormat format, Language language) =>
        WriteDevices("ledger.standards", rows, format, language);

    /// <summary>Customers as a file that <see cref="ReadCustomers"/> reads back.</summary>
    public static byte[] WriteCustomers(
        IReadOnlyCollection<CustomerRow> rows,
        RecordFormat format,
        Language language
    ) => Write("ledger.customers", CustomerColumns, rows, format, language);

    // A column that is empty in every row is left out, so that a list of transmitters has none for a piston's area.
    private static byte[] WriteDevices(
        string name,
        IReadOnlyCollection<DeviceRow> rows,
        RecordFormat format,
        Language language
    ) =>
        Write(
            name,
            [
                .. DeviceColumns
                    .All.Where(column =>
                        column.Value is { } value
                        && (
                            rows.Count == 0 || column.Column.Required || rows.Any(row => value(row) is not (null or ""))
                        )
                    )
                    .Select(column => (column.Column, column.Value!)),
            ],
            rows,
            format,
            language
        );

    private static byte[] Write<T>(
        string name,
        (Column Column, Func<T, object?> Value)[] columns,
        IEnumerable<T> rows,
        RecordFormat format,
        Language language
    ) =>
        TableExport.Write(
            Faults.Texts.Get(name),
            Array.ConvertAll(columns, column => column.Column.Title),
            rows.Select(row => Array.ConvertAll(columns, column => column.Value(row))),
            format,
            language
        );
}
