using Calibration.Metrology.Texts;
using Calibration.Scheduling.Channels;
using Calibration.Scheduling.Dues;
using Calibration.Scheduling.Labs;
using Calibration.Scheduling.Reminders;

namespace Calibration.Scheduling.CustomerLinks;

/// <summary>A recall's notice for one customer.</summary>
internal sealed record RecallNotice(RecalledCustomer Affected, string Address)
{
    public byte[] Pdf { get; init; } = [];

    public string Edition => $"{Affected.Entries}/{Affected.OpenEntries}/{Affected.ChangedVerdicts}";

    /// <summary>Whether an earlier e-mail has brought, or will bring, this notice as it now stands.</summary>
    public bool IsToldBy(CustomerMailState earlier) =>
        earlier.Mail.State != CustomerMail.Types.State.GivenUp
        && (earlier.Mail.CustomerId, earlier.Mail.Recipient, earlier.Written.Edition)
            == (Affected.CustomerId, Address, Edition);
}

/// <summary>Writes e-mail to customers, in the language of the lab's reminders. The next sweep sends it.</summary>
internal sealed class CustomerPost(OrderLinkBook links)
{
    public static string AddressOf(Order order) => order.Details.Client.Contact?.Email ?? "";

    /// <summary>Each e-mail has a link of its own, so that one that went astray can be revoked alone.</summary>
    public async Task<CustomerMail> OfOrderAsync(UnitOfWork work, Lab lab, Order order)
    {
        var language = await LanguageAsync(work);
        var link = links.Make(work, order.Id, recipient: AddressOf(order));
        var (client, sender) = (DueTexts.OneLine(order.Details.Client.Name), SenderOf(lab, language));
        var news = order.State == Order.Types.State.Ready ? "ready" : "progress";
        var documents = order.Items.Count(item => item.DocumentId.Length > 0);
        var body = Paragraphs(
            language,
            Texts.Get("post.greeting", client),
            Texts.Get($"post.{news}", sender, order.Number, documents),
            Texts.Get("post.link", OrderLinkBook.UsualDays)
        );
        var subject = Texts.Get($"post.{news}_subject", order.Number).In(language);
        return Queue(work, new(order.Id, order.Details.CustomerId, link.Recipient, sender, subject, body, link.Id));
    }

    public static async Task<CustomerMail> OfRecallAsync(UnitOfWork work, Lab lab, string recallId, RecallNotice notice)
    {
        var language = await LanguageAsync(work);
        var (affected, sender) = (notice.Affected, SenderOf(lab, language));
        var body = Paragraphs(
            language,
            Texts.Get("post.greeting", DueTexts.OneLine(affected.Name)),
            Texts.Get("post.recall", sender, affected.Entries)
        );
        var subject = Texts.Get("post.recall_subject").In(language);
        return Queue(
            work,
            new(recallId, affected.CustomerId, notice.Address, sender, subject, body)
            {
                NoticeSha256 = work.Keep(notice.Pdf),
                Edition = notice.Edition,
            }
        );
    }

    private static CustomerMail Queue(UnitOfWork work, CustomerMailWritten written)
    {
        var stream = work.Start<CustomerMailState>(UnitOfWork.NewId("mail"));
        stream.Append(written);
        return stream.State!.Mail;
    }

    private static async Task<Language> LanguageAsync(UnitOfWork work) =>
        DueTexts.LanguageOf(
            (await work.LoadAsync<ReminderPlan>(ReminderPlan.StreamId)).State?.Settings.English == true
        );

    private static string SenderOf(Lab lab, Language language) =>
        DueTexts.OneLine(language == Language.English && lab.InstituteEn.Length > 0 ? lab.InstituteEn : lab.Institute);

    private static string Paragraphs(Language language, params Text[] texts) =>
        string.Join("\n\n", texts.Select(text => text.In(language))) + "\n";
}

/// <summary>Tells the customer of an order that is ready. With no mail server nothing is kept to be sent, too late, once there is one.</summary>
internal sealed class ReadyOrderFacts(CustomerPost post, Mailer mailer, LabBook labs) : IFactHandler<OrderBecameReady>
{
    public async Task HandleAsync(OrderBecameReady fact, UnitOfWork work)
    {
        if (mailer.Available && CustomerPost.AddressOf(fact.Order).Length > 0)
        {
            await post.OfOrderAsync(work, await labs.FindAsync(work.Lab), fact.Order);
        }
    }
}
