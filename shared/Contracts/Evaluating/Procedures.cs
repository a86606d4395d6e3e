using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Procedures.Defined;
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

    /// <summary>The procedure that a record names: a built-in one, the definition that the record carries, or a template.</summary>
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
        var site = record.At(r => r.Procedure);
        if (Find(id) is { } builtIn)
        {
            record.At(r => r.Definition).RefuseIf(record.Message.Definition is not null, "built_in", id);
            return builtIn;
        }

        site.LackIf(id.Length == 0);
        var defined = DefinedProcedure.Find(record.Message, out var fault);
        if (fault is not null)
        {
            record.Log.Add(fault);
            return null;
        }

        site.RefuseIf(
            defined is null,
            "one_of",
            id,
            string.Join(", ", All.Select(known => known.Id).Concat(DefinitionTemplates.Ids))
        );
        return defined;
    }

    /// <summary>By its name, or by its number with or without the year and the title after it. Another edition is not this one.</summary>
    internal static ProcedureInfo? Named(string text, IEnumerable<ProcedureInfo>? among = null)
    {
        var key = Key(text);
        var known = (among ?? All).ToList();
        var found = known.Find(procedure => Spellings(procedure).Contains(key))
            ?? known.Find(procedure => Numbers(procedure).Any(IsTitled));
        if (found is not null || among is not null)
        {
            return found;
        }

        var template = DefinitionTemplates.Ids.FirstOrDefault(id =>
            IsTitled(Key(id)) || IsTitled(Key(id.Split('-')[0]))
        );
        return DefinedProcedure.Template(template ?? "");

        bool IsTitled(string number) =>
            number.Length > 0
            && key.StartsWith(number, StringComparison.Ordinal)
            && !key[number.Length..].Any(char.IsDigit);
    }

    /// <summary>The procedure whose longest word is part of an instrument's name; null if none is.</summary>
    internal static ProcedureInfo? SuggestedBy(string instrumentName, IEnumerable<ProcedureInfo>? among = null)
    {
        var key = Key(instrumentName);
        var suggested =
            from procedure in among ?? All
            let words = procedure
                .InstrumentNames.Where(word =>
                    Key(word).Length > 0 && key.Contains(Key(word), StringComparison.Ordinal)
                )
                .ToList()
            where words.Count > 0 && !words.Exists(word => word.StartsWith('-'))
            orderby words.Max(word => Key(word).Length) descending
            select procedure;
        return suggested.FirstOrDefault();
    }

    private static IEnumerable<string> Numbers(ProcedureInfo procedure) =>
        Spellings(procedure).Where(spelling => spelling.Any(char.IsDigit)).Append(Key(procedure.Id));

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
