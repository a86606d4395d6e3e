using Calibration.Metrology.Texts;
using Calibration.Records.Imports;
using FluentValidation;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Registry.Imports;

/// <summary>The events that an import has for one entry.</summary>
internal sealed record PlannedEntry(string Id, bool IsNew, IReadOnlyList<object> Events);

/// <summary>What an import would write, and its report. Planning fills it in, row by row, and does nothing else.</summary>
/// <param name="newId">Gives a new id with a prefix.</param>
internal sealed class ImportPlan(ImportFile file, Func<string, string> newId)
{
    public static string Reason => Texts.Get("register.from_ledger").Chinese;

    public LedgerImport Report { get; } = file.Report.Clone();

    public List<PlannedEntry> Customers { get; } = [];

    public List<PlannedEntry> Instruments { get; } = [];

    public List<PlannedEntry> Standards { get; } = [];

    public string NewId(string prefix) => newId(prefix);

    /// <summary>A state after events that are not yet stored.</summary>
    public static TState Preview<TState>(TState? state, string id, IEnumerable<object> events)
        where TState : class, IState<TState> =>
        events.Aggregate(state, (before, data) =>
            TState.After(before, new(data, "", id, 0, new(), default, "", "", ""))
        )!;

    /// <summary>The rows that the file itself does not spoil. The others are counted as bad.</summary>
    public List<(ImportRow Row, T Value)> Sound<T>(IEnumerable<(ImportRow Row, T Value)> rows)
    {
        foreach (var (row, _) in rows.Where(entry => entry.Row.Faults.Count > 0))
        {
            Report.Faults.AddRange(row.Faults);
            Report.Bad++;
        }

        return [.. rows.Where(entry => entry.Row.Faults.Count == 0)];
    }

    public void Reject(ImportRow row, Meaning meaning, Text cause)
    {
        Report.Faults.Add(row.Note(meaning, cause));
        Report.Bad++;
    }

    /// <summary>Rejects a row for what a request would be refused for. False if there is nothing.</summary>
    public bool Rejects<T>(ImportRow row, IValidator<T> validator, T value)
    {
        if (validator.Validate(value).Errors is not [var failure, ..])
        {
            return false;
        }

        var property = failure
            .PropertyName.Split('.')
            .Reverse()
            .FirstOrDefault(name => Enum.TryParse<Meaning>(name, out _));
        Reject(row, property is null ? Meaning.Unspecified : Enum.Parse<Meaning>(property), (Text)failure.CustomState);
        return true;
    }

    /// <summary>Counts a row that is left out because another row says the same or something later.</summary>
    public void PassOver(ImportRow row, Text cause)
    {
        Report.Unused.Add(row.Note(Meaning.Unspecified, cause));
        Report.Unchanged++;
    }

    /// <summary>Counts a row that is taken, and reports its warnings and what it changes.</summary>
    /// <param name="entry">The name by which the report knows the entry.</param>
    public void Accept(ImportRow row, PlannedEntry planned, string entry, IEnumerable<ImportChange> changes)
    {
        Report.Warnings.AddRange(row.Warnings);
        Report.Added += planned.IsNew ? 1 : 0;
        Report.Updated += planned is { IsNew: false, Events.Count: > 0 } ? 1 : 0;
        Report.Unchanged += planned.Events.Count == 0 ? 1 : 0;
        Report.Changes.AddRange(
            changes.Select(change => new ImportChange(change)
            {
                Sheet = row.Sheet,
                Row = row.Number,
                EntryId = planned.Id,
                Entry = entry,
                Heading = row.HeadingOf(change.Meaning),
            })
        );
    }

    /// <summary>Puts the report in the file's order, and says whether the rows are to be written.</summary>
    public ImportPlan Finish(ImportLedgerRequest request)
    {
        var sheets = Report
            .Tables.Select(table => table.Sheet)
            .Distinct()
            .Index()
            .ToDictionary(sheet => sheet.Item, sheet => sheet.Index);
        foreach (var notes in new[] { Report.Faults, Report.Warnings, Report.Unused })
        {
            var sorted = notes
                .OrderBy(note => sheets.GetValueOrDefault(note.Sheet, -1))
                .ThenBy(note => note.Row)
                .ToList();
            notes.Clear();
            notes.AddRange(sorted);
        }

        var hasTable = Report.Tables.Any(table => table.Read);
        Report.Applied = !request.DryRun && hasTable && (Report.Bad == 0 || request.SkipBadRows);
        return this;
    }
}

/// <summary>What one row adds to an entry's remarks, and says of that. Nothing is reported unless the row is taken.</summary>
internal sealed class RowRemarks(ImportRow row)
{
    private readonly List<string> kept = [.. row.Kept];

    public List<LedgerFault> Warnings { get; } = [];

    /// <summary>Keeps the text of cells that the register cannot take as values, with a warning at the first.</summary>
    public void Keep(string key, params Meaning[] meanings)
    {
        var filled = Array.FindAll(meanings, meaning =>
            row.Quoted(meaning).Length > 0 && !kept.Contains(row.Quoted(meaning))
        );
        kept.AddRange(filled.Select(row.Quoted));
        Warnings.AddRange(
            filled
                .Take(1)
                .Select(meaning => row.Note(meaning, Texts.Get(key, string.Join("; ", filled.Select(row.Quoted)))))
        );
    }

    /// <summary>The row's own remarks, or else the entry's, with each kept text that they lack.</summary>
    public string Over(string given, string old)
    {
        var remarks = given.Length > 0 ? given : old;
        var whole = string.Join(
                '\n',
                kept.Where(text => !remarks.Contains(text, StringComparison.Ordinal)).Prepend(remarks)
            )
            .TrimStart('\n');
        if (whole.Length <= RequestLimits.TextLength)
        {
            return whole;
        }

        Warnings.Add(row.Note(Meaning.Remarks, Texts.Get("import.remarks_cut", RequestLimits.TextLength)));
        return string.Concat(
            whole[..RequestLimits.TextLength].EnumerateRunes().Where(rune => rune != System.Text.Rune.ReplacementChar)
        );
    }
}
