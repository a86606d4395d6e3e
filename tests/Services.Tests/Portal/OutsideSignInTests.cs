using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;
using Calibration.Services.Tests.Access;

namespace Calibration.Services.Tests.Portal;

[Collection(nameof(OwnInstitute))]
public sealed class OutsideSignInTests(OwnInstitute own, Chromium chromium)
{
    [Fact]
    public async Task A_person_of_the_outside_provider_signs_in_there_and_goes_there_again_to_sign()
    {
        var lab = await own.NewLabAsync();
        var record = RecordFile.Read(Checkout.PathOf("examples", "records", "red-oil.json"));
        (record.Date, record.ReceivedOn, record.Standard.ValidUntil) = ("", "", "2099-12-31");
        var id = await lab.OpenAsync(record);
        await (await own.AdministratorAsync()).Identity.LinkOutsideAccountAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                PersonId = lab.Verifier.Person.Id,
                OutsideId = own.Provider.AtTheBrowser = TestLab.NewMark(),
            }
        );
        await using var tab = await chromium.OpenAsync(own.System.Deployment.Url);
        tab.AlsoAllowed = new(own.Provider.Issuer);

        await tab.GoAsync("/signin-oidc?code=stray&state=stray");
        await tab.SeeAsync("did not confirm who you are");
        await tab.GoAsync("/verifications/" + id);
        await tab.LeaveAsync(() => tab.ClickAsync("Sign in through"));
        await tab.ClickAsync("Sign and submit");
        await tab.LeaveAsync(() => tab.ClickAsync("Confirm who you are"));
        await tab.AnswerAsync("Sign and submit");

        await lab.InStateAsync(id, Verification.Types.State.InReview);
    }
}
