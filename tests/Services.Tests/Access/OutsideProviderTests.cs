using System.Buffers.Text;
using Calibration.Contracts.V1;
using Microsoft.AspNetCore.WebUtilities;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Access;

[Collection(nameof(OwnInstitute))]
public sealed class OutsideProviderTests(OwnInstitute own)
{
    private MockProvider Provider => own.Provider;

    private IdentityService.IdentityServiceClient Identity => own.System.Client.Identity;

    private long Now => own.Clock.GetUtcNow().ToUnixTimeSeconds();

    [Fact]
    public async Task A_linked_person_signs_in_by_the_code_flow_and_no_longer_by_password()
    {
        var lab = await own.NewLabAsync();
        var person = await LinkAsync(lab.Verifier.Person);

        var flow = await Identity.BeginOutsideFlowAsync(new());
        var (code, state) = Provider.Authorise(flow.AuthorizationUrl, person.OutsideId);
        var token = (
            await Identity.FinishOutsideFlowAsync(
                new()
                {
                    Ticket = flow.Ticket,
                    Code = code,
                    State = state,
                }
            )
        ).IdToken;

        Assert.Equal([Role.Verifier], (await SignInAsync(token)).Caller.Roles);
        var query = QueryHelpers.ParseQuery(new Uri(flow.AuthorizationUrl).Query);
        Assert.Equal(
            (own.System.Deployment.Url + "signin-oidc", "0"),
            (query["redirect_uri"].ToString(), query["max_age"].ToString())
        );
        await Refused.WithAsync("ID_TOKEN_USED", SignInAsync(token));
        await Refused.WithAsync("ID_TOKEN_USED", own.System.ConfirmAsync(person, token));
        await Refused.WithAsync("SIGN_IN_FAILED", own.System.Client.SignInAsync(person.Login, lab.Verifier.Password));
        await Refused.WithAsync("ID_TOKEN_INVALID", own.System.ConfirmAsync(person, lab.Verifier.Password));
    }

    [Fact]
    public async Task A_flow_is_finished_only_with_its_own_ticket_code_and_nonce()
    {
        var (mine, theirs) = (await Identity.BeginOutsideFlowAsync(new()), await Identity.BeginOutsideFlowAsync(new()));
        var (theirCode, theirState) = Provider.Authorise(theirs.AuthorizationUrl, "someone");
        var (code, state) = Provider.Authorise(mine.AuthorizationUrl, "someone", nonce: "of another flow");

        await FinishAsync("OUTSIDE_FLOW_UNKNOWN", mine.Ticket, theirCode, theirState);
        await FinishAsync("OUTSIDE_FLOW_UNKNOWN", mine.Ticket[..12], code, state);
        await FinishAsync("OUTSIDE_CODE_REFUSED", mine.Ticket, theirCode, state);
        await FinishAsync("ID_TOKEN_INVALID", mine.Ticket, code, state);
        own.Clock.Advance(TimeSpan.FromSeconds(601));
        await FinishAsync("OUTSIDE_FLOW_UNKNOWN", mine.Ticket, code, state);

        Task FinishAsync(string reason, string ticket, string code, string state) =>
            Refused.WithAsync(
                reason,
                Identity.FinishOutsideFlowAsync(
                    new()
                    {
                        Ticket = ticket,
                        Code = code,
                        State = state,
                    }
                )
            );
    }

    [Fact]
    public async Task Only_a_fresh_token_that_the_provider_signed_for_this_client_signs_in()
    {
        var subject = (await LinkAsync((await own.NewLabAsync()).Reader.Person)).OutsideId;
        var unsigned = $"{Base64Url.EncodeToString("""{"alg":"none"}"""u8)}.{Provider.Token(subject).Split('.')[1]}.";

        await Refused.WithAsync("ID_TOKEN_INVALID", SignInAsync(unsigned));
        await Refused.WithAsync("ID_TOKEN_INVALID", SignInAsync(Provider.Token(subject, MockProvider.NewKey())));
        await Refused.WithAsync(
            "ID_TOKEN_INVALID",
            SignInAsync(Provider.Token(subject, ("iss", Provider.Issuer + "/other")))
        );
        await Refused.WithAsync("ID_TOKEN_INVALID", SignInAsync(Provider.Token(subject, ("aud", "another client"))));
        await Refused.WithAsync("ID_TOKEN_INVALID", SignInAsync(Provider.Token(subject, ("azp", "another client"))));
        await Refused.WithAsync("ID_TOKEN_STALE", SignInAsync(Provider.Token(subject, ("iat", Now - 301))));
        await Refused.WithAsync("ID_TOKEN_STALE", SignInAsync(Provider.Token(subject, ("exp", Now - 60))));
        await Refused.WithAsync("OUTSIDE_ACCOUNT_UNKNOWN", SignInAsync(Provider.Token("someone")));
        await Refused.WithAsync("OUTSIDE_ACCOUNT_UNKNOWN", SignInAsync(Provider.Token("")));
        await SignInAsync(Provider.Token(subject, ("iat", Now - 300)));

        Provider.RotateKey();
        own.Clock.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal(subject, (await SignInAsync(Provider.Token(subject))).Person.OutsideId);
    }

    [Fact]
    public async Task A_signature_needs_the_signers_own_proof_of_the_last_five_minutes()
    {
        var lab = await own.NewLabAsync();
        var (approver, checker) = (await LinkAsync(lab.Approver.Person), await LinkAsync(lab.Checker.Person));
        var token = Provider.Token(approver.OutsideId);

        await own.System.ConfirmAsync(approver, token);
        await own.System.ConfirmAsync(approver, token);

        await Refused.WithAsync("ID_TOKEN_USED", SignInAsync(token));
        await Refused.WithAsync("ID_TOKEN_OF_ANOTHER", own.System.ConfirmAsync(checker, token));
        await Refused.WithAsync(
            "ID_TOKEN_STALE",
            own.System.ConfirmAsync(approver, Provider.Token(approver.OutsideId, ("auth_time", Now - 301)))
        );
        await Refused.WithAsync(
            "ID_TOKEN_STALE",
            own.System.ConfirmAsync(approver, Provider.Token(approver.OutsideId, ("auth_time", null)))
        );
        await Refused.WithAsync("OUTSIDE_ID_TAKEN", LinkAsync(checker, approver.OutsideId));
    }

    private Task<Session> SignInAsync(string token) => Identity.SignInAsync(new() { IdToken = token }).ResponseAsync;

    private async Task<Person> LinkAsync(Person person, string? outsideId = null) =>
        await (await own.AdministratorAsync()).Identity.LinkOutsideAccountAsync(
            new()
            {
                RequestId = NewId(),
                PersonId = person.Id,
                OutsideId = outsideId ?? TestLab.NewMark(),
            }
        );
}
