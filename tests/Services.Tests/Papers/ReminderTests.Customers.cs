using Calibration.Contracts.V1;
using Calibration.Services.Tests.Papers;
using MimeKit;
using MailStage = Calibration.Contracts.V1.CustomerMail.Types.State;

namespace Calibration.Services.Tests.Scheduling;

// E-mail to customers needs the same mail server, clock and sweep as reminders do.
public sealed partial class ReminderTests
{
    private string Plant => $"plant-{mark}@customer.example";

    [Fact]
    public async Task A_ready_order_s_link_is_mailed_once_through_an_outage_and_then_expires()
    {
        var lab = await rig.LabOnAsync("2026-03-12");
        var (record, news) = (lab.Transmitter("甲厂", "A-1"), lab.Registrar.Client.CustomerNews);
        var order = await lab.ReceiveAsync(Plant, record);
        await lab.FinishAsync(order, record);
        await Eventually.ReadAsync(() => MailAboutAsync(lab, order.Id), mail => mail.Count > 0);

        rig.Mail.Busy = true;
        await rig.SweepAsync();
        Assert.Equal(
            [(MailStage.Pending, 1)],
            (await MailAboutAsync(lab, order.Id)).Select(mail => (mail.State, mail.Failures))
        );
        rig.Mail.Busy = false;
        rig.Clock.Advance(TimeSpan.FromMinutes(1));
        await Task.WhenAll(rig.SweepAsync(), rig.SweepAsync());

        var message = Assert.Single(rig.Mail.To(Plant));
        Assert.Equal($"委托单 {order.Number} 已完成，可以领取", message.Subject);
        var code = message.TextBody!.Trim().Split("/progress/")[^1];
        Assert.Equal(Order.Types.State.Ready, (await OpenAsync(code)).State);

        var request = new CreateOrderLinkRequest
        {
            RequestId = PaperWork.NewId,
            OrderId = order.Number,
            Days = 1,
        };
        var brief = await news.CreateOrderLinkAsync(request);
        Assert.Equal(brief, await news.CreateOrderLinkAsync(request));
        var briefCode = brief.Url.Split('/')[^1];
        const string Kept = """
            select (select count(*) from scheduling.mt_events where strpos(data::text, $1) > 0)
                 + (select count(*) from scheduling.requests where position(convert_to($1, 'UTF8') in answer) > 0)
            """;
        Assert.Equal(0, await Sql.ScalarAsync<long>(rig.System.ConnectionString, Kept, code));
        Assert.Equal(0, await Sql.ScalarAsync<long>(rig.System.ConnectionString, Kept, briefCode));

        // An e-mail whose link is revoked before it leaves is not sent.
        await news.SendOrderLinkAsync(new() { RequestId = PaperWork.NewId, OrderId = order.Id });
        var newest = (await news.ListOrderLinksAsync(new() { OrderId = order.Id })).Links[0];
        await news.RevokeOrderLinkAsync(new() { RequestId = PaperWork.NewId, LinkId = newest.Id });
        await rig.SweepAsync();
        Assert.Equal(
            [MailStage.GivenUp, MailStage.Sent],
            (await MailAboutAsync(lab, order.Id)).Select(mail => mail.State)
        );

        rig.Clock.Advance(TimeSpan.FromDays(1) - TimeSpan.FromSeconds(1));
        Assert.Equal(order.Number, (await OpenAsync(briefCode)).Number);
        rig.Clock.Advance(TimeSpan.FromSeconds(1));
        await Refused.WithAsync("LINK_NOT_FOUND", OpenAsync(briefCode));
        Assert.Equal("2026-06-10", (await OpenAsync(code)).ExpiresOn);

        Task<OrderProgress> OpenAsync(string given) =>
            rig.System.Client.CustomerNews.GetOrderProgressAsync(new() { Code = given }).ResponseAsync;
    }

    [Fact]
    public async Task A_recall_s_notice_goes_to_each_customer_with_an_address_when_staff_say_so_and_not_twice()
    {
        var lab = await rig.LabOnAsync("2026-03-12");
        var client = lab.Registrar.Client;
        await client.Customers.RegisterCustomerAsync(
            new()
            {
                RequestId = PaperWork.NewId,
                Details = new()
                {
                    Name = "甲厂",
                    Contacts =
                    {
                        new Contact { Name = "设备科", Email = Plant },
                    },
                },
            }
        );
        var (first, second) = (
            await lab.IssueAsync(lab.Transmitter("甲厂", "A-1")),
            await lab.IssueAsync(lab.Transmitter("乙厂", "B-1"))
        );
        var review = await client.Reviews.GetReviewAsync(new() { VerificationId = first.VerificationId });
        var standard = await client.Standards.SuspendStandardAsync(
            new()
            {
                RequestId = PaperWork.NewId,
                StandardId = review.Submission.Standards[0].StandardId,
                Reason = "跌落",
            }
        );
        var recall = await Eventually.ReadAsync(
            () => client.Recalls.GetRecallAsync(new() { RecallId = standard.Suspensions[^1].RecallId }).ResponseAsync,
            found => found is { Listing: false, Entries: 2 }
        );
        Assert.Empty(await MailAboutAsync(lab, recall.Id));

        var sent = await SendAsync();
        var again = await SendAsync();
        await rig.SweepAsync();

        Assert.Equal(["乙厂"], sent.WithoutAddress);
        Assert.Empty(again.Mail);
        using var attached = new MemoryStream();
        await ((MimePart)Assert.Single(Assert.Single(rig.Mail.To(Plant)).Attachments)).Content!.DecodeToAsync(attached);
        var letter = await PaperWork.TextAsync(attached.ToArray());
        Assert.Contains(first.Number, letter);
        Assert.DoesNotMatch($"{second.Number}|乙厂|跌落", letter);
        Assert.Contains(
            second.Number,
            await (await client.Papers.GetRecallNoticesAsync(new() { RecallId = recall.Id })).TextAsync()
        );
        Assert.Single((await SendAsync(sent.Mail[0].CustomerId)).Mail);
        await rig.SweepAsync();

        async Task<SendRecallNoticesResponse> SendAsync(string customerId = "") =>
            await client.CustomerNews.SendRecallNoticesAsync(
                new()
                {
                    RequestId = PaperWork.NewId,
                    RecallId = recall.Id,
                    CustomerId = customerId,
                }
            );
    }

    private static async Task<IReadOnlyList<CustomerMail>> MailAboutAsync(TestLab lab, string id) =>
        (await lab.Reader.Client.CustomerNews.ListCustomerMailAsync(new() { AboutId = id })).Mail;
}
