using Calibration.Metrology.Texts;
using Calibration.Scheduling.Dues;

namespace Calibration.Scheduling.Channels;

/// <summary>An e-mail in plain text.</summary>
internal sealed record Letter(string Sender, string Subject, string Body)
{
    /// <summary>An attachment, which is named after the subject.</summary>
    public byte[]? Pdf { get; init; }

    /// <param name="portal">For those who can sign in there.</param>
    public static Letter Of(ReminderContent content, Language language, Uri? portal)
    {
        var lab = DueTexts.OneLine(content.Lab);
        var subject = content.Items is [var only]
            ? Texts.Get("mail.subject_one", only.Item.Title(), only.Item.DueDate)
            : Texts.Get("mail.subject", content.Items.Count, content.Items[0].Item.DueDate);
        List<string> lines = [Texts.Get("mail.opening", lab, content.Date).In(language)];
        foreach (var item in content.Items.Select(reminded => reminded.Item))
        {
            var when = Texts.Get(
                item.DaysLeft switch
                {
                    > 0 => "mail.in_days",
                    0 => "mail.today",
                    _ => "mail.overdue",
                },
                item.DueDate,
                Math.Abs(item.DaysLeft)
            );
            lines.AddRange([
                "",
                item.Title().In(language),
                .. item.Details(language).Prepend(when.In(language)).Select(line => "  " + line),
            ]);
        }

        lines.AddRange(portal is null ? [] : ["", Texts.Get("mail.portal", portal.AbsoluteUri).In(language)]);
        return new(lab, subject.In(language), string.Join('\n', lines) + "\n");
    }
}
