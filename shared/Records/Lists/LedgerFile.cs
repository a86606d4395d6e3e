using Calibration.Metrology.Texts;

namespace Calibration.Records;

/// <summary>What a ledger (台账) holds.</summary>
/// <param name="Rows">Every row under the headings, good or bad, but for empty rows, totals and footnotes.</param>
/// <param name="IgnoredHeadings">The headings of the columns that were not read.</param>
public sealed record LedgerFile<T>(IReadOnlyList<LedgerRow<T>> Rows, IReadOnlyList<string> IgnoredHeadings)
    where T : class;

/// <summary>One row of a ledger.</summary>
/// <param name="Sheet">Its sheet's name; empty in CSV.</param>
/// <param name="Number">Its number, as the spreadsheet shows it.</param>
/// <param name="Value">What it says; null if it has faults.</param>
/// <param name="Faults">Each of its bad cells.</param>
public sealed record LedgerRow<T>(string Sheet, int Number, T? Value, IReadOnlyList<CellFault> Faults)
    where T : class;

/// <summary>A cell that was refused.</summary>
/// <param name="Cell">Its address, such as <c>C7</c>.</param>
/// <param name="Heading">Its column's heading, as the file has it.</param>
/// <param name="Cause">What is wrong with it.</param>
public sealed record CellFault(string Cell, string Heading, Text Cause);
