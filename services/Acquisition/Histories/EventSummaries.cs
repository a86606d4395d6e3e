using System.Collections;
using System.Globalization;
using Calibration.Acquisition.Entries;
using Calibration.Acquisition.Verifications;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Acquisition.Histories;

/// <summary>Tells events in the regulations' words.</summary>
/// <param name="record">The whole record, whose range and output give the units.</param>
internal sealed class EventSummaries(Record record)
{
    private RecordForm? form;

    public Text Of(object data) =>
        data switch
        {
            VerificationOpened opened => Texts.Get(
                "step.opened",
                Procedure(opened.Heading),
                opened.Heading.Instrument?.Name,
                opened.Heading.Instrument?.Serial,
                Serials(opened.Standards)
            ),
            HeadingCorrected corrected => Texts.Get("step.heading", Serials(corrected.Standards), corrected.Reason),
            FileKept file => Texts.Get("step.file", file.Name, file.Sha256[..12]),
            EntryRecorded added => Texts.Get("step.recorded", Name(added.Value), Value(added.Value)),
            EntryCompleted completed => Texts.Get("step.completed", Name(completed.Value), Value(completed.Value)),
            EntryRemeasured again => Texts.Get(
                again.OldStays ? "step.remeasured" : "step.corrected",
                Name(again.Value),
                Value(again.Value),
                Value(again.Old),
                again.Reason
            ),
            EntryStruck struck => Texts.Get("step.struck", Name(struck.Old), Value(struck.Old), struck.Reason),
            RecordSubmitted => Texts.Get("step.submitted"),
            RecordEvaluated { Evaluation: var result } => Texts.Get(
                result.Verdict == Verdict.Invalid ? "step.invalid" : "step.evaluated",
                Glossary.Verdict(result.Verdict),
                result.CalculationVersion,
                Join(result.Problems.Select(problem => new Text(problem.Message, problem.MessageZh)), " ", "")
            ),
            RecordReturned returned => Texts.Get("step.returned", returned.Reason),
            IssueNoted { Document: var document } => Texts.Get(
                "step.issued",
                document.Number,
                document.Checker.Signer.Name,
                document.Approver.Signer.Name
            ),
            DocumentWithdrawalNoted withdrawn => Texts.Get(
                withdrawn.Replace ? "step.reopened" : "step.withdrawn",
                withdrawn.Number,
                withdrawn.Reason
            ),
            VerificationAbandoned abandoned => Texts.Get("step.abandoned", abandoned.Reason),
            _ => throw new ArgumentException($"{data.GetType().Name} is no event of a verification.", nameof(data)),
        };

    private static Text Procedure(Record heading) =>
        heading.Definition is { } pinned
            ? Texts.Get("step.definition", heading.Procedure, pinned.Revision, pinned.Sha256)
            : ProcedureName(heading.Procedure);

    // A regulation goes by its number, and any other procedure by its name.
    private static Text ProcedureName(string id) => id.Any(char.IsDigit) ? Plain(id) : Glossary.Procedure(id);

    private static string Serials(IEnumerable<StandardUse> standards) =>
        string.Join(", ", standards.Select(standard => standard.Serial));

    private static Text Join(IEnumerable<Text> parts, string english, string chinese) =>
        parts
            .DefaultIfEmpty(Plain(""))
            .Aggregate(
                (first, next) => new(first.English + english + next.English, first.Chinese + chinese + next.Chinese)
            );

    private static Text Plain(string text) => new(text, text);

    // Every digit that was recorded, with a power of ten where .NET would write an E.
    private static string Number(double value)
    {
        var plain = value.ToString("R", CultureInfo.InvariantCulture);
        return plain.Contains('E', StringComparison.Ordinal) ? Figure.Short(value, 15) : plain;
    }

    private static bool IsItemId(FieldDescriptor field) =>
        field.Name == "id" && field.ContainingType != Weight.Descriptor;

    // The procedure's own field is left out: every entry of the record would begin with it.
    private static Text Name(Record entry) =>
        Join(
            EntryLeaf
                .Of(entry)
                .Steps.Where(step => step.Field.RealContainingOneof is null)
                .Select(step => Glossary.Field(step.Field)),
            " › ",
            " › "
        );

    /// <summary>The name that a lab's definition gives one of its items, which its box on the form has.</summary>
    private Text ItemName(FieldDescriptor key, string id)
    {
        form ??= Procedures.Of(record).Form(new() { Procedure = record.Procedure });
        return form.Boxes.FirstOrDefault(box => box.Path.Steps.Any(IsOfItem))?.Label ?? Plain(id);

        bool IsOfItem(PathStep step) =>
            step.Keys?.Descriptor == key.ContainingType && id.Equals(key.ValueIn(step.Keys));
    }

    private Text Value(Record entry) => Value(EntryLeaf.Of(entry));

    private Text Value(EntryLeaf leaf) => Value(leaf.Field, leaf.Value);

    private Text Value(FieldDescriptor field, object value) =>
        value switch
        {
            IMessage message => Join(message.GivenFields().Select(given => Part(given.Field, given.Value)), ", ", "，"),
            IList list => Join(list.Cast<object>().Select(element => Value(field, element)), "; ", "；"),
            Enum choice => Glossary.Enum(
                field.EnumType.FindValueByNumber(Convert.ToInt32(choice, CultureInfo.InvariantCulture))
            ),
            bool passes when field.Name == "ok" => Glossary.Verdict(passes ? Verdict.Pass : Verdict.Fail),
            bool yes => Texts.Get(yes ? "step.yes" : "step.no"),
            double or int when Glossary.Unit(field, record) == "month" => Texts.Get("step.months", value),
            double number => Plain($"{Number(number)} {Glossary.Unit(field, record)}".TrimEnd()),
            "digital" when field.Name == "unit" => Texts.Get("step.digital"),
            string id when IsItemId(field) => ItemName(field, id),
            _ => Plain(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
        };

    private Text Part(FieldDescriptor field, object value) =>
        value is Enum || field.Name == "ok" || IsItemId(field)
            ? Value(field, value)
            : Texts.Get(
                value is IMessage or IList ? "step.group" : "step.part",
                Glossary.Field(field),
                Value(field, value)
            );
}
