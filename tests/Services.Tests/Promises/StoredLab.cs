using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Promises;

/// <summary>
/// The specimen lab whose backup each release keeps. Its key and passwords follow from a fixed text, so the backup holds no
/// secret, and the test can still sign in and open its seal.
/// </summary>
public static class StoredLab
{
    /// <summary>The clock stands still, so that nothing expires between a release and its test.</summary>
    public static DateTimeOffset Now { get; } = new(2026, 6, 1, 2, 0, 0, TimeSpan.Zero);

    public static string Key => Convert.ToBase64String(Derived("key"));

    public static string PasswordOf(Role role) => Convert.ToHexStringLower(Derived(role.ToString()))[..20];

    /// <summary>Works through a small lab's day, and gives the routes that show it and its first verification.</summary>
    public static async Task<(List<string> Routes, string Verification)> FillAsync(TestLab lab)
    {
        var gauge = await lab.IssueAsync(LabWork.Case("jjg59-remeasured-point"));
        await lab.WithdrawAsync(await lab.IssueAsync(LabWork.Unique("red-oil-annex-c")), "地点写错", replace: true);
        await lab.CheckAsync((await lab.SubmitAsync(await lab.OpenAsync(LabWork.Unique("jjg882-annex-d")))).Id);
        foreach (var (role, account) in lab.Accounts)
        {
            await account.Client.Identity.ChangePasswordAsync(
                new()
                {
                    RequestId = CalibrationClient.NewRequestId(),
                    Password = account.Password,
                    NewPassword = PasswordOf(role),
                }
            );
        }

        var reader = await lab.System.Client.SignInAsync(lab.Reader.Person.Login, PasswordOf(Role.Reader));
        var all = await Eventually.ReadAsync(
            async () => (await reader.Verifications.ListVerificationsAsync(new())).Verifications,
            list => list.Any(row => row.State == Verification.Types.State.Open)
        );
        return (
            [
                "/v1/verifications",
                "/v1/reviews",
                "/v1/documents",
                "/v1/documentSettings",
                "/v1/customers",
                "/v1/instruments",
                "/v1/standards",
                "/v1/due?before=2030-01-01",
                .. all.Select(row => $"/v1/verifications/{row.Id}"),
            ],
            gauge.VerificationId
        );
    }

    public static async Task<JsonNode> GetAsync(TestSystem system, CalibrationClient caller, string route)
    {
        using var answer = await system.Http.SendAsync(
            new(HttpMethod.Get, route)
            {
                Headers = { Authorization = new AuthenticationHeaderValue("Bearer", caller.Token) },
            }
        );
        var body = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, $"{route}: {answer.StatusCode} {body}");
        return JsonNode.Parse(body)!;
    }

    private static byte[] Derived(string purpose) =>
        SHA256.HashData(Encoding.UTF8.GetBytes("The specimen lab of the release tests: " + purpose));
}
