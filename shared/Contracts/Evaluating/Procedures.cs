using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Procedures.FullPressureArea;
using Calibration.Contracts.Procedures.Jjg159;
using Calibration.Contracts.Procedures.Jjg59;
using Calibration.Contracts.Procedures.Jjg882;
using Calibration.Contracts.Procedures.RedOilManometer;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Evaluating;

/// <summary>The procedures. Services know them only through this list, so a new one changes no service.</summary>
public static class Procedures
{
    /// <summary>Every built-in procedure.</summary>
    public static IReadOnlyList<ProcedureInfo> All { get; } =
    [
        new PistonGaugeProcedure(),
        new DualPistonProcedure(),
        new TransmitterProcedure(calibrates: false),
        new RedOilProcedure(),
        new FullPressureProcedure(),
        new TransmitterProcedure(calibrates: true),
    ];

    /// <summary>The procedure with an id, such as <c>JJG 59-2022</c>, or null if there is none.</summary>
    public static ProcedureInfo? Find(string id) => All.FirstOrDefault(procedure => procedure.Id == id);

    /// <summary>The procedure that a record names.</summary>
    /// <exception cref="RecordException">It names none.</exception>
    public static ProcedureInfo Of(Record record)
    {
        var root = new RecordPart<Record>(record);
        if (Read(root) is { } procedure)
        {
            return procedure;
        }

        throw new RecordException(root.Faults);
    }

    /// <summary>The procedure that a record names; null, and a fault, if it names none.</summary>
    internal static ProcedureInfo? Read(RecordPart<Record> record)
    {
        var id = record.Message.Procedure;
        var procedure = Find(id);
        var site = record.At(r => r.Procedure);
        site.LackIf(id.Length == 0);
        site.RefuseIf(procedure is null, "one_of", id, string.Join(", ", All.Select(known => known.Id)));
        return procedure;
    }

    /// <summary>By its name, or by its number with or without the year and the title after it. Another edition is not this one.</summary>
    internal static ProcedureInfo? Named(string text)
    {
        var key = Key(text);
        return All.FirstOrDefault(procedure => Spellings(procedure).Contains(key))
            ?? All.FirstOrDefault(procedure =>
                Spellings(procedure)
                    .Where(spelling => spelling.Any(char.IsDigit))
                    .Append(Key(procedure.Id))
                    .Any(IsTitled)
            );

        bool IsTitled(string spelling) =>
            key.StartsWith(spelling, StringComparison.Ordinal) && !key[spelling.Length..].Any(char.IsDigit);
    }

    /// <summary>The procedure whose longest word is part of an instrument's name; null if none is.</summary>
    internal static ProcedureInfo? SuggestedBy(string instrumentName)
    {
        var key = Key(instrumentName);
        return All.SelectMany(procedure =>
                procedure.InstrumentNames.Select(word => (Procedure: procedure, Word: Key(word)))
            )
            .Where(entry => key.Contains(entry.Word, StringComparison.Ordinal))
            .OrderByDescending(entry => entry.Word.Length)
            .FirstOrDefault()
            .Procedure;
    }

    private static IEnumerable<string> Spellings(ProcedureInfo procedure) =>
        procedure.Aliases.Concat([procedure.Id, procedure.Name.English, procedure.Name.Chinese]).Select(Key);

    /// <summary>Letters and digits alone, in lower case and half width.</summary>
    private static string Key(string text) =>
        string.Concat(
                text.Where(char.IsLetterOrDigit)
                    .Select(letter => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter)
            )
            .ToLowerInvariant();
}
