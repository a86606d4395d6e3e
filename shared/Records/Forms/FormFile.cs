using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>A record as a workbook or as CSV.</summary>
internal static class FormFile
{
    /// <param name="bytes">The file.</param>
    /// <param name="fileName">Its name.</param>
    /// <param name="definition">The definition to read it by, in place of any that it carries.</param>
    public static OpenedRecord Read(ReadOnlySpan<byte> bytes, string fileName, PinnedDefinition? definition = null)
    {
        var sheets = SheetFile.Read(bytes, fileName, Limits.RecordRows);
        definition ??= sheets.Select(DefinitionRows.Read).FirstOrDefault(carried => carried is not null);
        var id = definition is null ? null : DefinitionFile.Read(definition.Text).Definition?.Id;
        var found = FormFinder.Find(sheets.Select(DefinitionRows.Without), text =>
            id is not null && (text == id || Typing.Key(text) == Typing.Key(id)) ? id : Procedures.Named(text)?.Id
        );
        if (found.Procedure is null)
        {
            throw new RecordException(
                new RecordFault("procedure", found.Cell.Blame(FieldValues.UnknownProcedure(found.Cell)))
            );
        }

        var record = new Record { Procedure = found.Procedure, Definition = definition };

        // As in JSON, a definition of another id is left for whoever uses the record to refuse, or to try it on.
        var labels = FormLabels.Of(Procedures.Of(new(record) { Procedure = id ?? found.Procedure }));
        var log = new ScanLog(isOwnLayout: !found.HasTitles);
        log.Notices.AddRange(
            found.IsByTitle ? [found.Cell.Blame(Faults.Texts.Get("form.byTitle", found.Procedure))] : []
        );
        var blocks = found.HasTitles
            ? new FormScanner(labels, log, found.IsBeside).Scan(found.Sheet)
            : new OwnLayoutScanner(labels, log).Scan(found.Sheet);
        return new(record, new FormReader(record, labels.Form, log).Read(blocks))
        {
            Form = labels.Form,
            Notices =
            [
                .. log.Notices.Select(it => new Finding
                {
                    Id = "file",
                    Message = it.English,
                    MessageZh = it.Chinese,
                }),
            ],
        };
    }

    public static byte[] Template(Record record, RecordFormat format, Language language) =>
        SheetFile.Write(
            new FormWriter(record, FormOf(record), new(format, language, IsTemplate: true)).Write(),
            format
        );

    /// <summary>Writes a record and reads it back, so that a value that a sheet cannot hold is refused and not lost.</summary>
    public static byte[] Write(Record record, RecordFormat format, Language language)
    {
        var form = FormOf(record);
        var bytes = SheetFile.Write(
            new FormWriter(record, form, new(format, language, IsTemplate: false)).Write(),
            format
        );
        var (written, read) = (AsOnSheet(record, form), AsOnSheet(Read(bytes, "").Record, form));
        if ((written.FirstDifference(read) ?? read.FirstDifference(written)) is { } field)
        {
            throw Faults.Refusal(field, "form.lossy");
        }

        return bytes;
    }

    /// <summary>
    /// What a sheet is not asked to keep: the kind of a line end, whether an empty body is there, and the order of
    /// items that have ids.
    /// </summary>
    private static Record AsOnSheet(Record record, RecordForm form)
    {
        var copy = record.Clone();
        FieldPath.Root.Then(form.Procedure.Body).Make(copy);
        foreach (var (path, value) in record.Leaves().Where(leaf => leaf.Value is string))
        {
            path.Set(copy, ((string)value).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'));
        }

        foreach (
            var item in form.Boxes.Select(box => box.Path.Parent).Where(path => path.Steps is [.., { Keys: not null }])
        )
        {
            var element = item.Get(copy) ?? item.Steps[^1].Keys!.DeepCopy();
            item.Set(copy, null);
            item.Set(copy, element);
        }

        return copy;
    }

    private static RecordForm FormOf(Record record)
    {
        var procedure = Procedures.Of(record);
        if (
            procedure.Body.ContainingOneof.Accessor.GetCaseFieldDescriptor(record) is { } body
            && body != procedure.Body
        )
        {
            throw Faults.Refusal(body.JsonName, "form.body", record.Procedure);
        }

        return procedure.Form(record);
    }
}
