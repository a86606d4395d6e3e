using System.IO.Compression;
using System.Net;
using System.Security.Cryptography;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Portal;
using static Calibration.Services.Tests.Papers.PaperWork;
using Packing = Calibration.Contracts.V1.GetOrderCertificatesRequest.Types.Packing;

namespace Calibration.Services.Tests.Papers;

public sealed class OrderPaperTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task Stickers_and_packs_hold_only_what_stands()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var (passing, failing) = (lab.Transmitter("甲厂", "P-1"), lab.Transmitter("甲厂", "F-2", passes: false));
        var order = await lab.ReceiveAsync("", passing, failing, lab.Transmitter("甲厂", "W-3"));
        var papers = lab.Reader.Client.Papers;

        Assert.Matches(
            "P-1.*F-2.*W-3",
            await (await papers.GetOrderReceiptAsync(new() { OrderId = order.Number })).TextAsync()
        );
        var label = await papers.GetOrderLabelsAsync(
            new() { OrderId = order.Id, ItemIds = { order.Items[1].SlipNumber } }
        );
        Assert.Matches("^(?!.*(P-1|W-3)).*F-2", await label.TextAsync());
        await Refused.WithAsync(
            "ITEM_NOT_IN_ORDER",
            papers.GetOrderLabelsAsync(new() { OrderId = order.Id, ItemIds = { "9" } })
        );
        var tooFar = await Refused.ByAsync(papers.GetOrderLabelsAsync(new() { OrderId = order.Id, Skip = 21 }));
        Assert.Equal("skip", Assert.Single(tooFar.Fields).Field);
        await Refused.WithAsync("NO_CERTIFICATES", papers.GetOrderCertificatesAsync(new() { OrderId = order.Id }));

        var (certificate, notice) = (await lab.FinishAsync(order, passing), await lab.FinishAsync(order, failing));
        var stickers = await (await papers.GetStickersAsync(new() { OrderId = order.Id })).TextAsync();
        Assert.Contains(certificate.Number, stickers);
        Assert.DoesNotContain("F-2", stickers);
        Assert.Contains(
            "P-1",
            await (await papers.GetStickersAsync(new() { Document = certificate.Number })).TextAsync()
        );
        await Refused.WithAsync("NO_STICKERS", papers.GetStickersAsync(new() { Document = notice.Number }));
        var zip = await papers.GetOrderCertificatesAsync(new() { OrderId = order.Id });
        Assert.Equal([certificate.PdfSha256, notice.PdfSha256], HashesIn(zip.Content.ToByteArray()));

        await lab.WithdrawAsync(certificate, "有误");
        await Refused.WithAsync("NO_STICKERS", papers.GetStickersAsync(new() { OrderId = order.Id }));
        var print = await papers.GetOrderCertificatesAsync(new() { OrderId = order.Id, Packing = Packing.Print });
        Assert.Matches($"^(?!.*{certificate.Number}).*{notice.Number}", await print.TextAsync());
    }

    [Fact]
    public async Task A_scanned_label_opens_its_item_and_a_customer_s_link_opens_that_order_alone()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.Administrator.Client.Documents.SetDocumentSettingsAsync(
            new()
            {
                RequestId = NewId,
                Settings = new() { Phone = "000-12345678", Address = "示例市计量路1号" },
            }
        );
        var (mine, theirs) = (lab.Transmitter("甲厂", "A-1"), lab.Transmitter("乙厂", "B-1"));
        var (order, other) = (
            await lab.ReceiveAsync("", mine, lab.Transmitter("甲厂", "A-2")),
            await lab.ReceiveAsync("", theirs)
        );
        var document = await lab.FinishAsync(order, mine);
        await lab.FinishAsync(other, theirs);
        await using var desk = await chromium.OpenAsync(lab.System.Deployment.Url);
        await desk.GoAsync("/");
        await desk.SignInAsync(lab[Role.Receptionist].Person.Login, lab[Role.Receptionist].Password);

        await ScanAsync(document.StatusUrl, $"/documents/{document.Id}");
        await ScanAsync("乙厂", "/orders?q=%E4%B9%99%E5%8E%82");
        await ScanAsync(order.Items[1].SlipNumber, $"/orders/{order.Id}?item={order.Items[1].Id}");
        await desk.ClickAsync("Make a link");
        var link = new Uri(await desk.TextAsync(".links code")).AbsolutePath;
        await desk.ShootAsync("order-papers");
        await desk.LeaveAsync(() => desk.ClickAsync("中文"));
        await desk.SeeAsync("撤销链接");
        await desk.ShootAsync("order-papers-zh");

        await using var customer = await chromium.OpenAsync(lab.System.Deployment.Url);
        await customer.Page.SetViewportAsync(new() { Width = 360, Height = 740 });
        await customer.GoAsync(link);
        Assert.Matches(
            $"(?s){order.Number}.*1 of 2.*A-1.*{document.Number}.*A-2.*000-12345678",
            await customer.TextAsync()
        );
        Assert.DoesNotMatch("乙厂|B-1|内部备注|设备科", await customer.Page.GetContentAsync());
        Assert.Equal(360, await customer.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        await customer.LeaveAsync(() => customer.ClickAsync("中文"));
        await customer.ShootAsync("progress");
        await customer.GoAsync(new Uri(document.StatusUrl).AbsolutePath);
        Assert.Matches($"(?s)^{lab.Lab.Institute}.*检定日期.*000-12345678", await customer.TextAsync());
        await customer.ShootAsync("status-institute");

        var (http, files) = (lab.System.Http, link + "/certificates");
        Assert.Equal([document.PdfSha256], HashesIn(await http.GetByteArrayAsync(files)));
        var pdf = await http.GetByteArrayAsync($"{files}?item={order.Items[0].SlipNumber}");
        Assert.Equal(document.PdfSha256, Convert.ToHexStringLower(SHA256.HashData(pdf)));
        await AssertAbsentAsync($"{files}?item={other.Items[0].SlipNumber}");

        await desk.ClickAsync("撤销链接");
        await desk.SeeAsync("立即失效", "dialog[open]");
        await desk.ClickAsync("撤销链接");
        await desk.GoneAsync(".links code");
        await AssertAbsentAsync(files);
        await customer.GoAsync(link);
        await customer.SeeAsync("链接无法打开", "h1");
        Assert.DoesNotContain(link.Split('/')[^1], lab.System.Logs());

        async Task ScanAsync(string code, string place)
        {
            await desk.Page.FocusAsync(".scan input");
            await desk.Page.Keyboard.TypeAsync(code);
            await desk.Page.Keyboard.PressAsync("Enter");
            await desk.UntilAsync(
                place,
                "place => location.href.endsWith(place) && !document.querySelector('.scan input').value",
                place
            );
        }

        async Task AssertAbsentAsync(string address)
        {
            using var answer = await http.GetAsync(address);
            Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
        }
    }

    [Fact]
    public async Task The_commands_save_labels_and_make_a_link_and_say_when_nothing_can_be_mailed()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var order = await lab.ReceiveAsync(
            "plant@customer.example",
            lab.Transmitter("甲厂", "A-1"),
            lab.Transmitter("甲厂", "A-2")
        );
        var environment = lab.System.ClientEnvironment(lab[Role.Receptionist].Client.Token!);
        using var folder = new TestFolder();
        var (path, slip) = (folder.PathOf("labels.pdf"), order.Items[1].SlipNumber);

        var saved = await Calib.RunAsync(
            environment,
            "paper",
            "labels",
            order.Number,
            "--items",
            slip,
            "--stock",
            "a4",
            "--skip",
            "3",
            "--out",
            path
        );
        var linked = await Calib.RunAsync(environment, "link", "add", order.Number, "--days", "7");
        var mailed = await Calib.RunAsync(environment, "mail", "link", order.Number, "--lang", "en");

        Assert.Equal(path, saved.Succeeded().Trim());
        Assert.Matches($"^(?!.*A-1).*A-2.*{slip}$", await TextAsync(await File.ReadAllBytesAsync(path)));
        Assert.Contains(
            order.Number,
            await lab.System.Http.GetStringAsync(new Uri(linked.Succeeded().Trim()).AbsolutePath)
        );
        Assert.Equal(2, mailed.ExitCode);
        Assert.Contains("No mail server", mailed.Error);
    }

    private static List<string> HashesIn(byte[] zip)
    {
        using var archive = new ZipArchive(new MemoryStream(zip));
        return [.. archive.Entries.Select(entry => Convert.ToHexStringLower(SHA256.HashData(entry.Open())))];
    }
}
