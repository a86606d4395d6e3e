using System.Net;
using System.Text.Json.Nodes;
using Calibration.Contracts.Api;
using Google.Api;

namespace Calibration.Services.Tests.Portal;

public sealed class PublicPageTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task A_documents_code_shows_a_stranger_whether_it_holds_and_no_more_than_its_cover()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var record = LabWork.Unique("jjg882-annex-d");
        (record.Date, record.Customer) = (lab.Lab.DateAt(DateTimeOffset.UtcNow).Iso(), "<script>alert(1)</script>");
        record.Standard.ValidUntil = record.Meter.ValidUntil = "2099-12-31";
        var document = await lab.IssueAsync(record);
        var path = new Uri(document.StatusUrl).AbsolutePath;
        await using var tab = await chromium.OpenAsync(lab.System.Deployment.Url);
        await tab.Page.SetViewportAsync(new() { Width = 360, Height = 740 });

        await tab.GoAsync(path);
        Assert.Equal("Valid", await tab.TextAsync(".standing strong"));
        await tab.SeeAsync(record.Customer);
        Assert.Equal(360, await tab.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        Assert.Equal(0, await tab.Page.EvaluateExpressionAsync<int>("document.scripts.length"));
        await tab.ShootAsync("status-valid");

        await lab.WithdrawAsync(document, "A private reason", replace: true);
        await tab.GoAsync(path);
        Assert.Equal("Withdrawn", await tab.TextAsync(".standing strong"));
        Assert.DoesNotContain("A private reason", await tab.Page.GetContentAsync());

        await lab.InStateAsync(document.VerificationId, Contracts.V1.Verification.Types.State.Open);
        var replacement = await lab.IssueAsync(document.VerificationId);
        await tab.LeaveAsync(() => tab.ClickAsync("中文"));
        await tab.SeeAsync(replacement.Number, ".standing");
        await tab.ShootAsync("status-replaced");

        var old = LabWork.Unique("jjg882-annex-d");
        old.Date = "2021-03-12";
        await tab.GoAsync(new Uri((await lab.IssueAsync(old)).StatusUrl).AbsolutePath);
        await tab.SeeAsync("有效期已于 2022-03-11 届满", ".standing");

        await tab.GoAsync(path[..^2]);
        await tab.SeeAsync("查无此证书", "h1");
    }

    [Fact]
    public async Task The_OpenAPI_description_has_every_public_route_and_explains_every_field()
    {
        var http = (await systems.EmbeddedAsync()).Http;
        var text = await http.GetStringAsync("/openapi.json");
        var description = JsonNode.Parse(text)!;
        var operations = description["paths"]!
            .AsObject()
            .SelectMany(path =>
                path.Value!.AsObject().Select(verb => (Path: path.Key, Verb: verb.Key, Body: verb.Value!))
            )
            .ToList();
        var schemas = description["components"]!["schemas"]!.AsObject();

        Assert.Equal(
            ApiCatalog
                .Services.Where(service => !service.IsInternal())
                .SelectMany(service => service.Methods)
                .Where(method => method.GetOptions().HasExtension(AnnotationsExtensions.Http))
                .Select(method => $"{method.Service.Name}_{method.Name}")
                .Order(),
            operations.Select(operation => (string)operation.Body["operationId"]!).Order()
        );
        Assert.All(operations, operation =>
            Assert.DoesNotMatch(@"^\s|For: \.", (string)operation.Body["description"]!)
        );
        Assert.All(operations, operation =>
            Assert.Equal(
                operation.Path.Count('{'),
                operation.Body["parameters"]!.AsArray().Count(one => (string)one!["in"]! == "path")
            )
        );
        Assert.All(schemas.SelectMany(schema => schema.Value!["properties"]!.AsObject()), field =>
            Assert.Matches(@"^\S", (string)field.Value!["description"]!)
        );
        Assert.All(text.Split("#/components/schemas/").Skip(1), rest =>
            Assert.True(schemas.ContainsKey(rest.Split('"')[0]))
        );
        Assert.Equal(
            "The serial number. It is text: leading zeros count.",
            (string)schemas["Device"]!["properties"]!["serial"]!["description"]!
        );

        // The door knows each route as it is described, and wants the token that the description asks for.
        foreach (var (path, verb, body) in operations.Where(operation => operation.Body["security"] is null))
        {
            using var request = new HttpRequestMessage(
                new(verb.ToUpperInvariant()),
                path.Replace("{", "").Replace("}", "")
            );
            request.Content = body["requestBody"] is null ? null : new StringContent("{}", null, "application/json");
            using var answer = await http.SendAsync(request);
            Assert.Equal((path, HttpStatusCode.Unauthorized), (path, answer.StatusCode));
        }

        Assert.Contains("/v1/customers/{customer_id}:revise", await http.GetStringAsync("/api"));
    }
}
