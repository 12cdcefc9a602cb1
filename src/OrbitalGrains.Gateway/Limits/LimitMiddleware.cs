using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using OrbitalGrains.Gateway.Access;

namespace OrbitalGrains.Gateway.Limits;

/// <summary>Applies the limits that need no look at the body. A service without keys limits no rate.</summary>
internal sealed class LimitMiddleware(RequestDelegate next, ServiceLimits limits, Rates rates, Admission admission)
{
    public async Task InvokeAsync(HttpContext http)
    {
        var rule = RouteRules.Of(http);
        using var counted = rule is not null && http.Features.Get<Caller>()?.Key is { } key ? rates.Enter(key, rule) : null;
        if (rule?.Load == Load.File)
        {
            RefuseIfTooLarge(http.Request.ContentLength, "file_mb", limits.FileMb, "Write it as several files.");
            http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = (long)limits.FileMb << 20;
        }
        else
        {
            RefuseIfTooLarge(http.Request.ContentLength, limits);
        }

        if (rule?.Load is Load.Planning or Load.Bulk)
        {
            await admission.EnterAsync(http);
        }

        await next(http);
    }

    public static void RefuseIfTooLarge(long? length, ServiceLimits limits) =>
        RefuseIfTooLarge(length, "body_mb", limits.BodyMb, "Send a file of elements in several parts.");

    private static void RefuseIfTooLarge(long? length, string limit, int mostMb, string advice)
    {
        if (length > (long)mostMb << 20)
        {
            throw new BadHttpRequestException(
                $"The body is larger than {mostMb} MB, which is the limit {limit}. {advice}", StatusCodes.Status413PayloadTooLarge);
        }
    }
}
