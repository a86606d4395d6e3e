using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;

namespace Calibration.Portal.Signing;

/// <summary>What a signing dialog must say before it takes a password. Each gives nothing if there is nothing to say.</summary>
public static class SigningNotes
{
    private const int MostSerials = 3;

    private static TextCatalog Texts => PortalComponent.Texts;

    /// <summary>The items that a failed record leaves untested.</summary>
    public static IEnumerable<Text> Of(Record record, Evaluation evaluation) =>
        Untested(evaluation.Verdict, evaluation.Untested.Select(item => Procedures.Of(record).ItemName(item.Id)));

    /// <summary>The same of a list, each after its serial.</summary>
    public static IEnumerable<Text> Of(IEnumerable<ReviewSummary> list) =>
        from summary in list
        from note in Untested(summary.Review.Submission.Evaluation.Verdict, summary.Untested.Select(TextOf))
        select Texts.Get("signing.of_record", SerialOf(summary), note);

    /// <summary>What the cover of a document would lack.</summary>
    public static IEnumerable<Text> Of(DocumentSettings settings)
    {
        (string Value, Text Name)[] wanted =
        [
            (settings.Authorisation, Texts.Get("signing.authorisation")),
            (settings.Address, Texts.Get("signing.address")),
            (settings.Phone, Texts.Get("signing.phone")),
        ];
        var lacking = wanted.Where(each => string.IsNullOrWhiteSpace(each.Value)).Select(each => each.Name).ToList();
        return lacking.Count == 0 ? [] : [Texts.Get("signing.settings_lack", Listed(lacking))];
    }

    /// <summary>One text for each kind of warning in a list. It has each wording once, with the records that have it.</summary>
    public static IEnumerable<Text> Warnings(IEnumerable<ReviewSummary> list) =>
        from summary in list
        from warning in summary.Warnings
        group (Text: TextOf(warning), Serial: SerialOf(summary)) by warning.Id into kind
        select Joined([.. kind.GroupBy(each => each.Text, each => each.Serial).Select(Shared)], "\n", "\n");

    private static IEnumerable<Text> Untested(Verdict verdict, IEnumerable<Text> names) =>
        verdict == Verdict.Fail && names.Distinct().ToList() is [_, ..] some
            ? [Texts.Get("signing.untested", Listed(some))]
            : [];

    private static Text Shared(IGrouping<Text, string> serials)
    {
        var records =
            serials.Count() > MostSerials
                ? Texts.Get("signing.records", serials.Count())
                : Listed([.. serials.Select(serial => new Text(serial, serial))]);
        return Texts.Get("signing.shared", serials.Key, records);
    }

    private static string SerialOf(ReviewSummary summary) => summary.Review.Submission.Record.Instrument.Serial;

    private static Text TextOf(Finding finding) => new(finding.Message, finding.MessageZh);

    private static Text Listed(List<Text> texts) => Joined(texts, ", ", "、");

    private static Text Joined(List<Text> texts, string english, string chinese) =>
        new(
            string.Join(english, texts.Select(text => text.English)),
            string.Join(chinese, texts.Select(text => text.Chinese))
        );
}
