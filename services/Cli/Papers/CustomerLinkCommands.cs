using System.CommandLine;
using System.Globalization;
using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.V1;
using Google.Protobuf.WellKnownTypes;
using static Calibration.Cli.Papers.PaperCommands;

namespace Calibration.Cli.Papers;

/// <summary><c>calib link</c> and <c>calib mail</c>.</summary>
internal static class CustomerLinkCommands
{
    public static Command Link() =>
        new("link", "Give a customer a link to one order's progress and certificates.")
        {
            OfOrder("add", "Make a link, and print its address. Whoever has that can open it.")
                .Option("--days", "days", "For how many days it opens, up to 366; 90 by default.")
                .Calling(
                    async (given, client) =>
                    {
                        var link = await client.CustomerNews.CreateOrderLinkAsync(
                            given.Into(new CreateOrderLinkRequest { OrderId = given["ORDER"] })
                        );
                        return new(link, report => report.Line(link.Url));
                    }
                ),
            OfOrder("list", "List an order's links that still open.")
                .Calling(
                    async (given, client) =>
                    {
                        var found = await client.CustomerNews.ListOrderLinksAsync(new() { OrderId = given["ORDER"] });
                        return new(found, report =>
                            report.List("link.list", found.Links, link =>
                                [link.Id, Utc(link.ExpireTime), link.Recipient, link.Url]
                            )
                        );
                    }
                ),
            new RequestCommand("revoke", "End a link.")
                .Argument("LINK", "Its id.")
                .Calling(
                    async (given, client) =>
                    {
                        var link = await client.CustomerNews.RevokeOrderLinkAsync(
                            given.Into(new RevokeOrderLinkRequest { LinkId = given["LINK"] })
                        );
                        return new(link, report => report.Line(report["link.revoked"]));
                    }
                ),
        };

    public static Command Mail() =>
        new("mail", "E-mail customers, and see what was sent.")
        {
            OfOrder("link", "E-mail a new link to an order's contact.")
                .Calling(
                    async (given, client) =>
                    {
                        var mail = await client.CustomerNews.SendOrderLinkAsync(
                            given.Into(new SendOrderLinkRequest { OrderId = given["ORDER"] })
                        );
                        return new(mail, report => Describe([mail], report));
                    }
                ),
            new RequestCommand("notices", "E-mail a recall's notice to each customer that has not had it as it stands.")
                .Argument("RECALL", "Its id.")
                .Option("--customer", "", "Only to this customer, even if it has had the notice.")
                .Calling(
                    async (given, client) =>
                    {
                        var request = new SendRecallNoticesRequest
                        {
                            RecallId = given["RECALL"],
                            CustomerId = await client.CustomerIdAsync(given["--customer"]),
                        };
                        var sent = await client.CustomerNews.SendRecallNoticesAsync(given.Into(request));
                        return new(sent, report =>
                            Describe(sent.Mail, report).Section("mail.by_post", sent.WithoutAddress, name => [name])
                        );
                    }
                ),
            new RequestCommand("list", "List the e-mail about an order or a recall, newest first.")
                .Argument("SUBJECT", "An order's number or id, or a recall's id.")
                .Calling(
                    async (given, client) =>
                    {
                        var numbered = await client.Orders.FindOrderCodeAsync(new() { Code = given["SUBJECT"] });
                        var found = await client.CustomerNews.ListCustomerMailAsync(
                            new() { AboutId = numbered.Order?.Id ?? given["SUBJECT"] }
                        );
                        return new(found, report => Describe(found.Mail, report));
                    }
                ),
        };

    private static Report Describe(IEnumerable<CustomerMail> all, Report report) =>
        report.List("mail.list", all, mail =>
            [
                Utc(mail.SendTime ?? mail.CreateTime),
                mail.Recipient,
                mail.Subject,
                report[$"mail.{mail.State}"],
                mail.LastError,
            ]
        );

    private static string Utc(Timestamp time) => time.ToDateTime().ToString("u", CultureInfo.InvariantCulture);
}
